#include "core/image/statistics.h"

#include "core/image/stored_value.h"

#include <cmath>

namespace tessera {
namespace {

Statistics ofBytes(const TileSource& picture, int level, const Rect& area, const Progress& progress) {
    Statistics all;
    picture.forEachBand(level, area, smallBandRows(area.width), progress, [&](const Image& band) {
        const ByteView values = band.bytes();
        for (std::size_t at = 0; at < values.size(); ++at)
            ++all.channels[at % 4].bins[values[at]];
    });
    for (Statistics::Channel& channel : all.channels) {
        channel.least = 1;
        for (std::size_t code = 0; code < 256; ++code) {
            if (channel.bins[code] == 0)
                continue;
            channel.greatest = static_cast<double>(code) / 255;
            channel.least = std::min(channel.least, channel.greatest);
            channel.mean += channel.greatest * static_cast<double>(channel.bins[code]);
        }
        channel.mean /= static_cast<double>(area.size().area());
    }
    return all;
}

template <typename Take>
void forEachValue(const TileSource& picture, int level, const Rect& area, const Progress& progress, const Take& take) {
    const auto takeAll = [&](std::span<const float> values) {
        for (std::size_t at = 0; at < values.size(); ++at)
            take(at % 4, static_cast<double>(values[at]));
    };
    const auto* stored = dynamic_cast<const StoredPixels*>(&picture);
    const bool isStreamed = stored && level == 0 && stored->forEachFloatRow(area, progress, takeAll);
    const int rows = smallBandRows(area.width);
    for (int top = area.y; top < area.bottom() && !isStreamed; top += rows) {
        progress.throwIfCancelled();
        takeAll(picture.readFloats(level, Rect{area.x, top, area.width, rows}.intersection(area), progress));
    }
}

} // namespace

Statistics statisticsOf(const TileSource& picture, int level, const Rect& area, const Progress& progress) {
    if (picture.precision() == Precision::Byte)
        return ofBytes(picture, level, area, progress);
    Statistics all;
    std::array<std::uint64_t, 4> counts{};
    forEachValue(picture, level, area, progress, [&](std::size_t c, double value) {
        Statistics::Channel& channel = all.channels[c];
        if (!std::isfinite(value)) {
            ++channel.others;
            return;
        }
        channel.least = counts[c] == 0 ? value : std::min(channel.least, value);
        channel.greatest = counts[c] == 0 ? value : std::max(channel.greatest, value);
        channel.mean += value;
        ++counts[c];
    });
    for (std::size_t c = 0; c < 4; ++c) {
        all.channels[c].mean /= static_cast<double>(std::max<std::uint64_t>(counts[c], 1));
        all.low = std::min(all.low, all.channels[c].least);
        all.high = std::max(all.high, all.channels[c].greatest);
    }
    // The bins are known only now.
    const double scale = 255 / (all.high - all.low);
    forEachValue(picture, level, area, progress, [&](std::size_t c, double value) {
        if (std::isfinite(value))
            ++all.channels[c].bins[static_cast<std::size_t>(std::lround((value - all.low) * scale))];
    });
    return all;
}

} // namespace tessera
