#pragma once

#include "core/image/tile_source.h"
#include "core/io/memory_budget.h"

#include <map>

namespace tessera {

/// A picture with changes laid over it in small tiles. Copies share all that neither has painted since,
/// so an undo step costs what it changed. Paint only a copy that no other thread has seen yet.
class Canvas final : public TileSource {
public:
    /// Beyond `base`, which may be null, it is clear.
    Canvas(TileSourcePtr base, Size size) : TileSource(size), base_(std::move(base)) {}
    /// A copy to paint on, perhaps larger.
    Canvas(const Canvas& original, Size size);

    void paint(const Image& image, Point at);

private:
    struct CountedImage : Image {
        explicit CountedImage(Image image) : Image(std::move(image)) {}
        memory::Claim claim{bytes().size()};
    };

    struct Tile {
        std::shared_ptr<CountedImage> pixels;
        bool isOwn;
    };

    Image decode(int level, const Rect& area, const Progress& progress) const override;

    TileSourcePtr base_;
    std::map<Point, Tile> tiles_;
};

using CanvasPtr = std::shared_ptr<const Canvas>;

} // namespace tessera
