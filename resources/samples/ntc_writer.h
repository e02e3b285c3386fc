#pragma once

#include "core/image/image.h"

/// Texture sets for the samples, tests and benchmarks, from core's own writer.
namespace tessera::samples {

/// One texture, briefly trained.
Bytes ntcOfPicture(const Image& picture);

/// Random latents and Int8 weights, and one mip. Each texture has four channels.
Bytes randomNtc(Size size, int features, int textures, unsigned seed);

} // namespace tessera::samples
