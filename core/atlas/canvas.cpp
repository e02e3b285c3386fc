#include "core/atlas/canvas.h"

namespace tessera {
namespace {
constexpr Size tileSides{128, 128};
} // namespace

Canvas::Canvas(const Canvas& original, Size size) : TileSource(size), base_(original.base_), tiles_(original.tiles_) {
    for (auto& [cell, tile] : tiles_)
        tile.isOwn = false;
}

void Canvas::paint(const Image& image, Point at) {
    forEachCell(Rect::at(at, image.size()).intersection(bounds()), tileSides,
                [&](int column, int row, const Rect& cell) {
                    Tile& tile = tiles_[{column, row}];
                    if (!tile.isOwn)
                        tile = {std::make_shared<CountedImage>(tile.pixels ? Image(*tile.pixels)
                                                               : base_     ? base_->read(0, cell)
                                                                           : Image(tileSides)),
                                true};
                    tile.pixels->paste(image, {at.x - cell.x, at.y - cell.y});
                });
}

Image Canvas::decode(int, const Rect& area, const Progress& progress) const {
    Image image = base_ ? base_->read(0, area, progress) : Image(area.size());
    forEachCell(area, tileSides, [&](int column, int row, const Rect& cell) {
        if (const auto tile = tiles_.find({column, row}); tile != tiles_.end())
            image.paste(*tile->second.pixels, {cell.x - area.x, cell.y - area.y});
    });
    return image;
}

} // namespace tessera
