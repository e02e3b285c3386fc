#pragma once

#include "core/image/tile_source.h"

namespace tessera {

/// The same colours, levels and precision, wholly opaque.
TileSourcePtr withoutAlpha(TileSourcePtr source);

/// Each pixel of each level through `change`, at the source's precision.
TileSourcePtr filtered(TileSourcePtr source, std::function<FloatPixel(FloatPixel)> change);
TileSourcePtr alphaAsGrey(TileSourcePtr source);
/// With the blue that gives each normal the length 1.
TileSourcePtr withBlueRebuilt(TileSourcePtr source);
/// Whether its blue says next to nothing that withBlueRebuilt() would not.
bool isNormalMap(const Image& image);

/// Gives pixels of alpha 0 the colour of the nearest that show, so that a game's filtering draws no fringe.
Image bled(Image image);
FloatImage bled(FloatImage image);
/// Colour is weighted by alpha, unless that is a mask.
Image resized(const Image& image, Size size, bool maskAlpha = false);
FloatImage resized(const FloatImage& image, Size size, bool maskAlpha = false);
/// As large as fits with its aspect ratio kept, in the middle of a clear image of size `box`.
Image fitted(const Image& image, Size box, bool maskAlpha = false);
FloatImage fitted(const FloatImage& image, Size box, bool maskAlpha = false);

/// The share of its pixels that pass an alpha test at one half.
double coverageOf(const Image& image);
/// With alpha stretched so that this share passes, as a mip of a cut-out needs.
Image withCoverage(Image image, double share);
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
