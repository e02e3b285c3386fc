#pragma once

#include "core/image/image.h"
#include "core/io/streams/byte_source.h"

/// Where things lie in a .mega. docs/dev/formats/mega.md has the layout table.
namespace tessera::mega {

constexpr int tileSide = 128;
constexpr Size tileSides{tileSide, tileSide};
constexpr std::uint64_t tileBytes = 65536;

class Geometry {
public:
    /// Both sides are multiples of the tile side.
    explicit Geometry(Size pixels);

    Size size() const { return size_; }
    int levelCount() const { return static_cast<int>(levels_.size()); }
    Size tilesAt(int level) const { return levels_[level].tiles; }
    std::uint64_t offsetOf(int level, int column, int storedRow) const;
    std::uint64_t fileBytes() const { return offsetOf(levelCount() - 1, 0, 0) + tileBytes; }
    /// The first level within 2048x2048.
    int previewLevel() const;
    /// As large as a tile.
    Bytes header() const;

private:
    struct Level {
        Size tiles;
        std::uint64_t firstTile;
    };

    Size size_;
    std::vector<Level> levels_;
};

bool looksLikeMega(ByteView head, std::uint64_t size);
Geometry readGeometry(const ByteSource& bytes);

/// The game's mip rule: the sum of four, shifted right by two, in every channel alike.
/// Halves the rows of `image` into `half`, from its row `top` on.
void halveAsTheGame(const Image& image, Image& half, int top);

} // namespace tessera::mega
