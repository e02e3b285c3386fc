#pragma once

#include "core/image/tile_source.h"

namespace tessera {

/// Values have 1 as full scale.
struct Statistics {
    struct Channel {
        double least = 0;
        double greatest = 0;
        double mean = 0;
        /// How many values are NaN or infinite. They count nowhere else.
        std::uint64_t others = 0;
        /// From `low` to `high`, the first and last being centred on those.
        std::array<std::uint64_t, 256> bins{};
    };

    /// R, G, B and A.
    std::array<Channel, 4> channels;
    /// 0 and 1, unless floats reach beyond those.
    double low = 0;
    double high = 1;
};

/// Of an area inside that level, band by band.
Statistics statisticsOf(const TileSource& picture, int level, const Rect& area, const Progress& progress);

} // namespace tessera
