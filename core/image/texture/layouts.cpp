#include "core/image/texture/layouts.h"

#include "core/image/codecs/dds.h"
#include "core/io/error.h"

#include <cmath>

namespace tessera {
namespace {

struct Piece {
    TileSourcePtr picture;
    int level;
    Point at;

    Rect area() const { return picture->bounds(level).moved(at); }
};

class LaidOut final : public TileSource, public StoredPixels {
public:
    LaidOut(std::vector<Piece> pieces, Size size) : TileSource(size), pieces_(std::move(pieces)) {}

    Precision precision() const override { return pieces_.front().picture->precision(); }
    bool isSrgb() const override { return pieces_.front().picture->isSrgb(); }
    bool hasOnlyRed() const override {
        const auto* stored = dynamic_cast<const StoredPixels*>(pieces_.front().picture.get());
        return stored && stored->hasOnlyRed();
    }

    std::vector<float> readFloats(int, const Rect& area, const Progress& progress) const override {
        const auto image = gathered<FloatImage>(area, [&](const Piece& piece, const Rect& part) {
            return piece.picture->readPrecisely(piece.level, part, progress);
        });
        return {image.values().begin(), image.values().end()};
    }

    std::optional<StoredValue> storedValue(int, Point at, const Progress& progress) const override {
        for (const Piece& piece : pieces_)
            if (piece.area().contains(at))
                return storedValueAt(*piece.picture, piece.level, {at.x - piece.at.x, at.y - piece.at.y}, progress);
        return StoredValue();
    }

private:
    template <typename Pixels, typename Read>
    Pixels gathered(const Rect& area, const Read& read) const {
        Pixels image(area.size());
        for (const Piece& piece : pieces_)
            if (const Rect part = piece.area().intersection(area); !part.empty())
                image.paste(read(piece, part.moved(-piece.at)), {part.x - area.x, part.y - area.y});
        return image;
    }

    Image decode(int, const Rect& area, const Progress& progress) const override {
        return gathered<Image>(area, [&](const Piece& piece, const Rect& part) {
            return piece.picture->read(piece.level, part, progress);
        });
    }

    std::vector<Piece> pieces_;
};

TileSourcePtr laidOut(std::vector<Piece> pieces) {
    // Such a picture has no mips, so seeing all of it means reading all of it.
    constexpr int longestSide = 8192;
    Rect all{0, 0, 1, 1};
    for (const Piece& piece : pieces) {
        if (std::max(piece.area().width, piece.area().height) > longestSide)
            fail(ErrorKind::OverLimit, "this view is for pictures of at most {} pixels a side", longestSide);
        all = all.united(piece.area());
    }
    return std::make_shared<LaidOut>(std::move(pieces), all.size());
}

} // namespace

TileSourcePtr repeated(const TileSourcePtr& picture) {
    std::vector<Piece> pieces;
    pieces.reserve(9);
    for (int i = 0; i < 9; ++i)
        pieces.push_back({picture, 0, {i % 3 * picture->size().width, i / 3 * picture->size().height}});
    return laidOut(std::move(pieces));
}

TileSourcePtr levelsInRow(const TileSourcePtr& picture) {
    const int gap = std::max(1, picture->size().width / 64);
    std::vector<Piece> pieces;
    pieces.reserve(picture->levelCount());
    for (int level = 0; level < picture->levelCount(); ++level)
        pieces.push_back({picture, level, {level == 0 ? 0 : pieces.back().area().right() + gap, 0}});
    return laidOut(std::move(pieces));
}

TileSourcePtr allSurfacesOf(const ImageFile& file) {
    constexpr std::array<Point, 6> cross{{{2, 1}, {0, 1}, {1, 0}, {1, 2}, {1, 1}, {3, 1}}};
    const auto* dds = dynamic_cast<const DdsFile*>(&file);
    const bool isOneCube = dds && std::ssize(dds->header().faces) == file.surfaceCount();
    const int columns = static_cast<int>(std::ceil(std::sqrt(file.surfaceCount())));
    std::vector<Piece> pieces;
    for (int i = 0; i < file.surfaceCount(); ++i) {
        const Point cell = isOneCube ? cross[dds->header().faces[i]] : Point{i % columns, i / columns};
        pieces.push_back({file.surface(i), 0, {cell.x * file.size().width, cell.y * file.size().height}});
    }
    return laidOut(std::move(pieces));
}

TileSourcePtr padded(const TileSourcePtr& picture, Size size) {
    return picture->size() == size ? picture : std::make_shared<LaidOut>(std::vector{Piece{picture, 0, {}}}, size);
}

} // namespace tessera
