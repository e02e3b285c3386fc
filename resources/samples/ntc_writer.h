#pragma once

#include "core/formats/ntc/evaluation.h"
#include "core/image/image.h"

/// Writes schema-3 texture sets for the samples, tests and benchmarks. It trains nothing.
namespace tessera::samples {

/// The picture lies in the latents, a byte in two features, and the network puts it together again.
Bytes ntcOfPicture(const Image& picture);

/// Random latents and weights, in the shape that the SDK writes. Each texture has four channels.
Bytes randomNtc(Size size, int features, int textures, unsigned seed);

} // namespace tessera::samples
