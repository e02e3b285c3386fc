#include "core/formats/mega/stored_pyramid.h"

namespace tessera::mega {
namespace {

class Upright final : public TileSource {
public:
    explicit Upright(TileSourcePtr stored) : TileSource(stored->size()), stored_(std::move(stored)) {}

    int levelCount() const override { return stored_->levelCount(); }
    Size tileSize() const override { return stored_->tileSize(); }

    std::optional<std::vector<Rect>> changesSince(const TileSource& earlier) const override {
        const auto* other = dynamic_cast<const Upright*>(&earlier);
        auto changes = other ? stored_->changesSince(*other->stored_) : std::nullopt;
        if (changes)
            for (Rect& change : *changes)
                change.y = size().height - change.bottom();
        return changes;
    }

private:
    Image decode(int level, const Rect& area, const Progress& progress) const override {
        Image image =
            stored_->read(level, {area.x, bounds(level).height - area.bottom(), area.width, area.height}, progress);
        image.flipVertically();
        return image;
    }

    TileSourcePtr stored_;
};

} // namespace

Image StoredPyramid::tileAt(std::uint64_t offset) const {
    if (const auto found = repainted_.find(offset); found != repainted_.end())
        return found->second->pixels;
    Image tile(tileSides);
    bytes_->read(offset, tile.bytes());
    return tile;
}

std::optional<std::vector<Rect>> StoredPyramid::changesSince(const TileSource& earlier) const {
    const auto* other = dynamic_cast<const StoredPyramid*>(&earlier);
    if (!other || other->bytes_ != bytes_)
        return std::nullopt;
    const auto repaintedAt = [](const StoredPyramid& pyramid, std::uint64_t offset) -> const Repainted* {
        const auto found = pyramid.repainted_.find(offset);
        return found == pyramid.repainted_.end() ? nullptr : found->second.get();
    };
    std::vector<Rect> changes;
    forEachCell(bounds(), tileSides, [&](int column, int row, const Rect& cell) {
        const std::uint64_t offset = geometry_.offsetOf(0, column, row);
        if (repaintedAt(*this, offset) != repaintedAt(*other, offset))
            changes.push_back(cell);
    });
    return changes;
}

Image StoredPyramid::decode(int level, const Rect& area, const Progress& progress) const {
    Image image(area.size());
    forEachCell(area, tileSides, [&](int column, int row, const Rect& cell) {
        progress.throwIfCancelled();
        image.paste(tileAt(geometry_.offsetOf(level, column, row)), {cell.x - area.x, cell.y - area.y});
    });
    return image;
}

std::shared_ptr<const StoredPyramid> StoredPyramid::painted(Image patch, Point at, const Progress& progress) const {
    const auto next = std::make_shared<StoredPyramid>(*this);
    Rect area = Rect::at(at, patch.size());
    for (int level = 0; level < levelCount() && !area.empty(); ++level) {
        if (level > 0) {
            const Rect below{area.x * 2, area.y * 2, area.width * 2, area.height * 2};
            patch = Image(area.size());
            halveAsTheGame(next->read(level - 1, below.intersection(bounds(level - 1)), progress), patch, 0);
        }
        forEachCell(area, tileSides, [&](int column, int row, const Rect& cell) {
            const std::uint64_t offset = geometry_.offsetOf(level, column, row);
            Image tile = next->tileAt(offset);
            tile.paste(patch, {area.x - cell.x, area.y - cell.y});
            next->repainted_[offset] = std::make_shared<Repainted>(Repainted{std::move(tile)});
        });
        area = Rect{area.x / 2, area.y / 2, divideUp(area.right(), 2) - area.x / 2,
                    divideUp(area.bottom(), 2) - area.y / 2}
                   .intersection(bounds(level + 1));
    }
    return next;
}

void StoredPyramid::write(Sink& sink, Progress& progress) const {
    progress.begin(bytes_->size());
    const auto copyUpTo = [&](std::uint64_t end) {
        while (sink.size() < end) {
            const std::uint64_t count = std::min<std::uint64_t>(end - sink.size(), 64 << 20);
            sink.copy(*bytes_, sink.size(), count, progress);
            progress.advance(count);
        }
    };
    for (const auto& [offset, tile] : repainted_) {
        copyUpTo(offset);
        sink.write(tile->pixels.bytes());
    }
    copyUpTo(bytes_->size());
}

TileSourcePtr upright(TileSourcePtr stored) {
    return std::make_shared<Upright>(std::move(stored));
}

} // namespace tessera::mega
