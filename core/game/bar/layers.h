#pragma once

#include "core/game/bar/staging.h"

#include <cmath>

namespace tessera::game {

/// One sprite of a component.
struct SpriteLayer {
    /// For a unit's icon, which no component mentions, only the name is set.
    Mention sprite;
    Spot offset;
    double scale = 1;
    bool isAdditive = false;

    /// A sprite keeps its size, whatever that of the slot.
    Box boxAt(Spot bone, Size size) const {
        return Box::around(bone + offset, size.width * std::abs(scale), size.height * std::abs(scale));
    }
};

/// What the component draws at that moment, bottom first.
std::vector<SpriteLayer> layersOf(const Component& component, const Staging& staging);

} // namespace tessera::game
