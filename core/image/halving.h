#pragma once

#include "core/image/float_image.h"

namespace tessera {

/// The pixels along one axis that lie under a pixel of the next mip. Where the side is odd there are three, so that
/// the mip covers the whole picture.
struct Footprint {
    /// `side` is that of the larger level.
    Footprint(int pixel, int side);

    int first;
    int count = 0;
    std::array<float, 3> weights{};
};

/// What `area` of the mip `depth` steps on is made from, in a level of that size.
Rect areaUnder(const Rect& area, Size size, int depth = 1);
/// The part of that mip that `area` of a level of that size has a share in.
Rect areaOver(const Rect& area, Size size, int depth = 1);

/// The next mip level, weighting colour by alpha so that clear pixels leave no fringe, unless alpha is a mask.
Image halved(const Image& image, bool maskAlpha = false);
FloatImage halved(const FloatImage& image, bool maskAlpha = false);
/// Only `area` of it. `part` holds areaUnder(area, size).
Image halvedPart(const Image& part, Size size, const Rect& area, bool maskAlpha);
FloatImage halvedPart(const FloatImage& part, Size size, const Rect& area, bool maskAlpha);
/// The same for the mip `depth` steps on.
Image reducedPart(Image part, Size size, int depth, const Rect& area, bool maskAlpha);

} // namespace tessera
