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
                                                               : base_     ? base_->source()->read(0, cell)
                                                                           : Image(tileSides)),
                                true};
                    tile.pixels->paste(image, {at.x - cell.x, at.y - cell.y});
                });
}

bool Canvas::showsBaseAt(const Rect& area) const {
    bool shows = base_ && base_->source()->bounds().contains(area);
    if (shows && !tiles_.empty())
        forEachCell(area, tileSides, [&](int column, int row, const Rect&) {
            shows = shows && !tiles_.contains({column, row});
        });
    return shows;
}

std::optional<std::vector<Rect>> Canvas::changesSince(const TileSource& earlier) const {
    const auto* other = dynamic_cast<const Canvas*>(&earlier);
    const bool hasSameBase =
        other ? other->base_ == base_ : base_ && base_->source()->changesSince(earlier) == std::vector<Rect>();
    if (!hasSameBase)
        return std::nullopt;
    std::vector<Rect> changes;
    const auto add = [&](Point cell) {
        const Rect area =
            Rect::at({cell.x * tileSides.width, cell.y * tileSides.height}, tileSides).intersection(bounds());
        if (!area.empty())
            changes.push_back(area);
    };
    const std::map<Point, Tile> none;
    const std::map<Point, Tile>& before = other ? other->tiles_ : none;
    for (const auto& [cell, tile] : tiles_)
        if (const auto old = before.find(cell); old == before.end() || old->second.pixels != tile.pixels)
            add(cell);
    for (const auto& [cell, tile] : before)
        if (!tiles_.contains(cell))
            add(cell);
    return changes;
}

Image Canvas::decode(int, const Rect& area, const Progress& progress) const {
    bool isAllPainted = true;
    forEachCell(area, tileSides, [&](int column, int row, const Rect&) {
        isAllPainted = isAllPainted && tiles_.contains({column, row});
    });
    Image image = base_ && !isAllPainted ? base_->source()->read(0, area, progress) : Image(area.size());
    forEachCell(area, tileSides, [&](int column, int row, const Rect& cell) {
        if (const auto tile = tiles_.find({column, row}); tile != tiles_.end())
            image.paste(*tile->second.pixels, {cell.x - area.x, cell.y - area.y});
    });
    return image;
}

} // namespace tessera
