#pragma once

#include "core/image/tile_source.h"

#include <string>
#include <vector>

namespace tessera {

/// What a build would give if it ended now. It reaches a watcher through Progress::takeInterim().
struct Interim {
    struct Picture {
        std::string name;
        TileSourcePtr original;
        TileSourcePtr result;
        /// In decibels. For a large picture it is estimated from a part. Infinite when nothing differs.
        double psnr = 0;
    };

    std::vector<Picture> pictures;
    /// The size of the file.
    std::uint64_t bytes = 0;
};

} // namespace tessera
