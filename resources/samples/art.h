#pragma once

#include "core/image/image.h"

/// The pictures in the samples. Each seed gives another one.
namespace tessera::samples {

Image planet(int side, int seed);
Image shipIcon(int side, int seed);
Image badge(int side, int seed);
Image button(Size size, int seed);
Image bricks(int side, int seed);
Image planks(int side, int seed);
/// Holes are wholly clear, and the rest wholly opaque.
Image grate(int side);
/// One tile of a strip of thin grey cracks on nothing.
Image veins(int side, int tile);
Image terrain(Size size, int seed);
Image sunset(int side);
/// One frame of a vehicle that turns, on a clear canvas of 128x128.
Image rover(int frame, int frames);
Image programIcon(int side);

} // namespace tessera::samples
