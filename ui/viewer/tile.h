#pragma once

#include "core/image/float_image.h"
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

struct Tile {
    Tile(Image pixels, Channels channels);

    /// As decoded, so that other channels need no read.
    Image raw;
    /// The chosen channels as premultiplied 0xAARRGGBB. Workers do this, so that a frame has little to work out.
    std::vector<std::uint32_t> display;
    bool isOpaque = true;
    /// Kept for a high-range picture, so that another exposure needs no read. Else null.
    std::shared_ptr<const FloatImage> floats;
    /// Whether the tile is a rough stand-in for the real one.
    bool isRough = false;
};

using TilePtr = std::shared_ptr<const Tile>;

} // namespace tessera::ui
