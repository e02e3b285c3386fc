#pragma once

#include "core/image/tile_source.h"
#include "core/io/lru_cache.h"
#include "ui/common/scheduler.h"
#include "ui/viewer/tile.h"

namespace tessera::ui {

/// The tiles of one picture: a cache within the memory budget, filled by workers.
class TileLoader : public QObject {
    Q_OBJECT

public:
    TileLoader();

    /// With `keepShowing`, the old tiles stand in until new ones arrive, so that an edit does not flash.
    void setSource(TileSourcePtr source, bool keepShowing, bool alphaIsMask = false);
    /// With all levels. May be null.
    const TileSourcePtr& source() const { return source_; }
    void setChannels(Channels channels);

    std::size_t usedBytes() const { return cache_.used(); }

    /// Perhaps outdated; null when there is none. Valid until the event loop runs.
    const Tile* find(const TileKey& key);
    /// Asks for those of `keys` that are missing or outdated, in order, and drops all other requests.
    /// `spare` is fetched only when nothing else is left. Returns how many of `keys` are still to come.
    std::size_t want(const std::vector<TileKey>& keys, const std::vector<TileKey>& spare);

Q_SIGNALS:
    void arrived();
    void failed(const tessera::Error& error);

private:
    struct Cached {
        TilePtr tile;
        std::uint64_t version;
    };

    void addRequests(const std::vector<TileKey>& keys, std::vector<Scheduler::Request>& requests);
    void outdate();

    TileSourcePtr source_;
    Channels channels_ = allChannels;
    std::uint64_t version_ = 0;
    LruCache<TileKey, Cached> cache_;
    Scheduler scheduler_;
};

} // namespace tessera::ui
