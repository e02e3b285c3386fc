#include "ui/viewer/tile_loader.h"

#include "core/image/pyramid.h"

namespace tessera::ui {
namespace {

/// What shows where a tile cannot be decoded.
Image hatching(Size size) {
    Image image(size);
    forEachCell(image.bounds(), {1, 1}, [&](int x, int y, const Rect&) {
        image.at(x, y) = (x + y) % 16 < 4 ? Rgba{229, 72, 77, 200} : Rgba{};
    });
    return image;
}

} // namespace

TileLoader::TileLoader() : cache_(0, SIZE_MAX) {}

void TileLoader::outdate() {
    ++version_;
    scheduler_.setWanted({});
}

void TileLoader::setSource(TileSourcePtr source, bool keepShowing, bool alphaIsMask) {
    if (!keepShowing || !source || !source_ || source->size() != source_->size())
        cache_.clear();
    source_ = source ? withAllLevels(std::move(source), alphaIsMask) : nullptr;
    outdate();
}

void TileLoader::setChannels(Channels channels) {
    if (std::exchange(channels_, channels) != channels)
        outdate();
}

const Tile* TileLoader::find(const TileKey& key) {
    const Cached* cached = cache_.find(key);
    return cached ? cached->tile.get() : nullptr;
}

void TileLoader::addRequests(const std::vector<TileKey>& keys, std::vector<Scheduler::Request>& requests) {
    for (const TileKey& key : keys) {
        if (const Cached* cached = cache_.find(key); cached && cached->version == version_)
            continue;
        const Rect area = key.area().intersection(source_->bounds(key.level));
        const auto keep = [this, key](const TilePtr& tile) {
            cache_.insert(key, {tile, version_}, tile->raw.bytes().size() + 4 * tile->display.size() + 256);
            Q_EMIT arrived();
        };
        const auto decode = [keep, key, area, source = source_,
                             channels = channels_](Progress& progress) -> std::function<void()> {
            return [keep, tile = std::make_shared<const Tile>(source->read(key.level, area, progress), channels)] {
                keep(tile);
            };
        };
        requests.push_back({key.packed(), decode, [this, keep, area](const Error& error) {
                                keep(std::make_shared<const Tile>(hatching(area.size()), allChannels));
                                Q_EMIT failed(error);
                            }});
    }
}

std::size_t TileLoader::want(const std::vector<TileKey>& keys, const std::vector<TileKey>& spare) {
    // What is in view must fit, or its tiles would push one another out for ever.
    cache_.setLeast((keys.size() + spare.size() + 1) * (2 * 4 * tileSide * tileSide + 256));
    cache_.shrink();
    std::vector<Scheduler::Request> requests;
    addRequests(keys, requests);
    const std::size_t missing = requests.size();
    if (missing == 0)
        addRequests(spare, requests);
    scheduler_.setWanted(std::move(requests));
    return missing;
}

} // namespace tessera::ui
