#pragma once

#include "core/image/image.h"

#include <memory>

namespace tessera::ui {

constexpr int tileSide = 256;

struct TileKey {
    int level = 0;
    int column = 0;
    int row = 0;

    auto operator<=>(const TileKey&) const = default;
    Rect area() const { return {column * tileSide, row * tileSide, tileSide, tileSide}; }
    std::uint64_t packed() const {
        return std::uint64_t(level) << 56 | std::uint64_t(column) << 28 | std::uint64_t(row);
    }
};

/// Which of R, G, B and A are shown, as bits 0 to 3. One alone shows as grey.
using Channels = unsigned;
constexpr Channels allChannels = 15;

/// All that turns decoded pixels into those of the screen. Colours are 0xFFRRGGBB.
struct TileStyle {
    Channels channels = allChannels;
    /// The two colours of the checker under the picture; equal for a solid backdrop.
    std::uint32_t light = 0xFF999999;
    std::uint32_t dark = 0xFF777777;
    bool operator==(const TileStyle&) const = default;
};

struct Tile {
    Tile(Image pixels, const TileStyle& style);

    /// As decoded, for reading values off.
    Image raw;
    /// Blended onto the light colour, and then, if that makes a difference, again onto the dark one.
    /// Workers do this, so that drawing a frame only picks pixels.
    std::vector<std::uint32_t> display;
    /// Where the dark version starts; 0 when there is none.
    int darkOffset = 0;
};

using TilePtr = std::shared_ptr<const Tile>;

} // namespace tessera::ui
