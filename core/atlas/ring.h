#pragma once

#include "core/atlas/canvas.h"
#include "core/atlas/rect_index.h"

/// A sprite's ring is its own edge, copied one pixel outwards, so that filtering never reaches a neighbour.
namespace tessera {

/// A sprite with its ring. One without pixels takes no room.
inline Rect footprintOf(const Rect& sprite) {
    return sprite.empty() ? Rect() : sprite.grown(1);
}

/// Two pixels wider and higher, corners included.
Image withRing(const Image& sprite);
/// `footprint` is a sprite with the pixels around it.
bool hasRightRing(const Image& footprint);

/// Paints a sprite and its ring on free space.
void paintSprite(Canvas& canvas, const Image& sprite, Point at);
/// The same among others: ring pixels that lie in a footprint other than `self` are left as they are.
void paintSprite(Canvas& canvas, const Image& sprite, Point at, const RectIndex& footprints, std::size_t self);
/// Clears a sprite and its ring, but for pixels that lie in one of the `others` footprints.
void eraseSprite(Canvas& canvas, const Rect& sprite, const RectIndex& others);

} // namespace tessera
