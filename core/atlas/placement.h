#pragma once

#include "core/atlas/ring.h"

#include <string>

namespace tessera {

/// The footprints of sprites, but for those that `skip` marks, which keep their index and take no room.
RectIndex footprintsOf(const std::vector<Rect>& sprites, const std::vector<bool>& skip = {});

/// Why a sprite cannot lie somewhere.
struct Obstacle {
    /// The sprite in the way; nothing when it is the atlas's edge.
    std::optional<std::size_t> sprite;
};

/// Nothing when the sprite's whole ring is inside the atlas and clear of all footprints but that of `self`.
std::optional<Obstacle> obstacleFor(const Rect& sprite, Size atlas, const RectIndex& footprints,
                                    std::size_t self = SIZE_MAX);

/// Whether a block-compressed copy shows something else than the atlas within `area`, beyond what compression explains.
bool looksDifferent(const TileSource& atlas, const TileSource& copy, const Rect& area, bool copyHasSoftAlpha);

} // namespace tessera
