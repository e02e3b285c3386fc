#include "ui/viewer/tile_loader.h"

#include "core/image/halving.h"
#include "core/image/pyramid.h"
#include "core/image/stored_value.h"

#include <cmath>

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

Image displayed(FloatImage image, const TileLoader::Display& display) {
    constexpr Channels alpha = 8;
    const float gain = std::exp2(display.exposure), scale = 1 / (display.high - display.low);
    for (FloatPixel& pixel : image.pixels()) {
        for (std::size_t c = 0; c < 3; ++c)
            pixel[c] = (pixel[c] * gain - display.low) * scale;
        if (display.channels == alpha)
            pixel[3] = (pixel[3] - display.low) * scale;
    }
    return image.toBytes();
}

} // namespace

TileLoader::TileLoader() : cache_(0, SIZE_MAX) {
    // A level of one tile can stand in for any part of the picture.
    cache_.setPinned([this](const TileKey& key) { return source_ && key.area().contains(source_->bounds(key.level)); });
    roughViewPause_.setSingleShot(true);
    roughViewPause_.setInterval(120);
    connect(&roughViewPause_, &QTimer::timeout, this, &TileLoader::fetchRoughViews);
}

void TileLoader::setSource(TileSourcePtr source, bool keepShowing, bool alphaIsMask) {
    const bool hasOld = keepShowing && source && given_;
    if (hasOld && source == given_ && alphaIsMask == alphaIsMask_)
        return;
    const bool hasOldShape = hasOld && source->size() == given_->size() && alphaIsMask == alphaIsMask_;
    if (hasOld)
        outdate(hasOldShape ? source->changesSince(*given_) : std::nullopt);
    else
        cache_.clear();
    given_ = std::move(source);
    alphaIsMask_ = alphaIsMask;
    source_ = given_ ? withAllLevels(asShown(given_), alphaIsMask) : nullptr;
    if (hasOld && !hasOldShape)
        fitTilesToSource();
    scheduler_.setWanted({});
    roughViewJob_.cancel();
    roughViewPause_.stop();
    isFetchingRoughViews_ = false;
    awaited_.clear();
}

void TileLoader::outdate(const std::optional<std::vector<Rect>>& changes) {
    cache_.forEach([&](const TileKey& key, Cached& cached) {
        const Rect under = areaUnder(key.area().intersection(given_->bounds(key.level)), given_->size(), key.level);
        if (!changes || cached.hasFailed ||
            std::ranges::any_of(*changes, [&](const Rect& change) { return change.intersects(under); }))
            cached.isCurrent = false;
    });
}

void TileLoader::fitTilesToSource() {
    std::vector<std::pair<TileKey, TilePtr>> misfits;
    cache_.forEach([&](const TileKey& key, const Cached& cached) {
        if (key.area().intersection(source_->bounds(key.level)).size() != cached.tile->raw.size())
            misfits.emplace_back(key, cached.tile);
    });
    for (const auto& [key, tile] : misfits) {
        cache_.erase(key);
        if (const Size size = key.area().intersection(source_->bounds(key.level)).size(); !size.empty())
            keep(key, {std::make_shared<const Tile>(tile->raw.cropped(Rect::of(size)), display_.channels)});
    }
}

void TileLoader::setDisplay(const Display& display) {
    if (display_ == display)
        return;
    display_ = display;
    scheduler_.setWanted({});
}

bool TileLoader::needsFloats() const {
    return source_ && (source_->precision() == Precision::Float || display_.isStretched());
}

const Tile* TileLoader::find(const TileKey& key) {
    const Cached* cached = cache_.find(key);
    return cached ? cached->tile.get() : nullptr;
}

void TileLoader::keep(const TileKey& key, Cached cached) {
    const std::size_t bytesPerPixel = cached.tile->floats ? 24 : 8;
    const std::size_t cost = bytesPerPixel * cached.tile->display.size() + 256;
    cache_.insert(key, std::move(cached), cost);
    Q_EMIT arrived();
}

void TileLoader::addRequests(const std::vector<TileKey>& keys, std::vector<Scheduler::Request>& requests) {
    for (const TileKey& key : keys) {
        const Cached* cached = cache_.find(key);
        if (cached && cached->isCurrent && cached->display == display_)
            continue;
        const TilePtr known = cached && cached->isCurrent && !cached->hasFailed ? cached->tile : nullptr;
        const Rect area = key.area().intersection(source_->bounds(key.level));
        const auto make = [this, key, area, known, source = source_, needsFloats = needsFloats(),
                           display = display_](Progress& progress) -> std::function<void()> {
            std::shared_ptr<const FloatImage> floats = known ? known->floats : nullptr;
            if (!floats && needsFloats)
                floats = std::make_shared<FloatImage>(source->readPrecisely(key.level, area, progress));
            const auto tile = std::make_shared<Tile>(floats  ? displayed(*floats, display)
                                                     : known ? known->raw
                                                             : source->read(key.level, area, progress),
                                                     display.channels);
            tile->floats = std::move(floats);
            return [this, key, tile, display] { keep(key, {tile, true, display}); };
        };
        requests.push_back(
            {key.packed(), make, [this, key, area](const Error& error) {
                 keep(key, {std::make_shared<const Tile>(hatching(area.size()), allChannels), true, display_, 0, true});
                 Q_EMIT failed(error);
             }});
    }
}

void TileLoader::fetchRoughViews() {
    std::vector<std::pair<TileKey, std::optional<std::size_t>>> wanted;
    for (const TileKey& key : awaited_)
        if (const Cached* cached = cache_.find(key); !cached || cached->tile->isRough)
            wanted.emplace_back(key, cached ? std::optional(cached->partsDone) : std::nullopt);
    isFetchingRoughViews_ = !wanted.empty();
    if (!isFetchingRoughViews_)
        return;
    using RoughViews = std::vector<std::pair<TileKey, Cached>>;
    roughViewJob_.run(
        {},
        [wanted, source = source_, display = display_](Progress& progress) {
            RoughViews made;
            for (const auto& [key, partsBefore] : wanted) {
                auto roughView = roughViewOf(*source, key.level, key.area().intersection(source->bounds(key.level)),
                                             partsBefore, progress);
                if (!roughView)
                    continue;
                const auto tile = std::make_shared<Tile>(std::move(roughView->pixels), display.channels);
                tile->isRough = true;
                made.push_back({key, {tile, false, display, roughView->partsDone}});
            }
            return made;
        },
        [this](const RoughViews& made) {
            for (const auto& [key, roughView] : made)
                if (const Cached* cached = cache_.find(key); !cached || cached->tile->isRough)
                    keep(key, roughView);
            roughViewPause_.start();
        },
        // The tiles themselves will meet the same fault.
        [](const Error&) {});
}

std::size_t TileLoader::want(const std::vector<TileKey>& keys, const std::vector<TileKey>& spare) {
    // What is in view must fit, or its tiles would push one another out for ever.
    const std::size_t bytesPerPixel = needsFloats() ? 24 : 8;
    cache_.setLeast((keys.size() + spare.size() + 1) * (bytesPerPixel * tileSide * tileSide + 256));
    cache_.shrink();
    std::vector<Scheduler::Request> requests;
    addRequests(keys, requests);
    const std::size_t missing = requests.size();
    awaited_.clear();
    if (missing == 0) {
        addRequests(spare, requests);
    } else {
        awaited_ = spare;
        awaited_.insert(awaited_.end(), keys.begin(), keys.end());
    }
    if (!isFetchingRoughViews_)
        fetchRoughViews();
    scheduler_.setWanted(std::move(requests));
    return missing;
}

} // namespace tessera::ui
