#pragma once

#include "core/image/tile_source.h"
#include "core/io/lru_cache.h"
#include "ui/common/scheduler.h"
#include "ui/viewer/tile.h"

#include <QTimer>

namespace tessera::ui {

/// The tiles of one picture: a cache within the memory budget, filled by workers.
class TileLoader : public QObject {
    Q_OBJECT

public:
    TileLoader();

    /// With `keepShowing`, only the tiles that have changed are read again, and the old ones stand in until then.
    void setSource(TileSourcePtr source, bool keepShowing, bool alphaIsMask = false);
    /// With all levels. May be null.
    const TileSourcePtr& source() const { return source_; }

    struct Display {
        Channels channels = allChannels;
        float exposure = 0;
        /// What shows as black and as white, with 1 as full scale.
        float low = 0;
        float high = 1;

        bool operator==(const Display&) const = default;
        bool isStretched() const { return low != 0 || high != 1; }
    };
    /// Rereads no tiles, except once for a stretched range.
    void setDisplay(const Display& display);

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
        /// Whether its pixels are those of the present source.
        bool isCurrent = false;
        Display display;
        /// For a rough view, how much of the survey it shows.
        std::size_t partsDone = 0;
        /// Whether the tile marks a failed read, which is retried at the next change.
        bool hasFailed = false;
    };

    bool needsFloats() const;
    void outdate(const std::optional<std::vector<Rect>>& changes);
    void fitTilesToSource();
    void keep(const TileKey& key, Cached cached);
    void addRequests(const std::vector<TileKey>& keys, std::vector<Scheduler::Request>& requests);
    void fetchRoughViews();

    TileSourcePtr given_;
    bool alphaIsMask_ = false;
    TileSourcePtr source_;
    Display display_;
    LruCache<TileKey, Cached> cache_;
    /// The tiles last requested, while some are still to come.
    std::vector<TileKey> awaited_;
    /// Runs from one round of rough views to the next.
    QTimer roughViewPause_;
    bool isFetchingRoughViews_ = false;
    Scheduler scheduler_;
    Jobs roughViewJobs_{1};
    LatestJob roughViewJob_{roughViewJobs_};
};

} // namespace tessera::ui
