#pragma once

#include "core/image/tile_source.h"

namespace tessera {

/// In codes of one channel.
struct Loss {
    double mean = 0;
    int largest = 0;
};

/// Between images of one size. Colour that is clear in both does not count.
Loss lossBetween(const Image& a, const Image& b);

/// Black where the pictures are equal, and from red to white by how much any channel differs.
/// Where only one of them has pixels, they differ fully.
TileSourcePtr differencePicture(TileSourcePtr a, TileSourcePtr b);

} // namespace tessera
