#pragma once

#include "core/image/tile_source.h"

namespace tessera {

/// The same colours, levels and precision, wholly opaque.
TileSourcePtr withoutAlpha(TileSourcePtr source);
/// Colour times two to the power of `stops`, before it is clipped to 8 bits. Levels that withAllLevels() makes are
/// clipped already, so apply this first.
TileSourcePtr exposed(TileSourcePtr source, float stops);

/// Gives pixels of alpha 0 the colour of the nearest that show, so that a game's filtering draws no fringe.
Image bled(Image image);
/// Colour is weighted by alpha, unless that is a mask.
Image resized(const Image& image, Size size, bool maskAlpha = false);
/// As large as fits with its aspect ratio kept, in the middle of a clear image of size `box`.
Image fitted(const Image& image, Size box, bool maskAlpha = false);
/// `above` over `below`, with their top left corners together. Where `above` is clear, `below` keeps every byte.
Image blended(Image below, const Image& above);

enum class AlphaUse {
    Opaque,
    Transparency,
    /// Zero or nearly so over a real picture, which would look blank.
    Mask,
    /// Zero over nothing much: a sprite that is meant not to show.
    Invisible,
};

AlphaUse alphaUseOf(const Image& image);
/// From a small stored level or a bounded sample, so that it may miss a few pixels of a large picture.
AlphaUse alphaUseOf(const TileSource& source, const Progress& progress);

} // namespace tessera
