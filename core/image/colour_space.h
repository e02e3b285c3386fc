#pragma once

#include "core/image/float_image.h"

#include <functional>

namespace tessera {

/// What red, green and blue stand for, where that matters to a mix of pixels.
enum class ColourSpace { Plain, Srgb, Normals };

/// Runs `resample` so that sRGB mixes in linear light, and so that normals stay as long as those that they are made of.
FloatImage resampledIn(ColourSpace space, FloatImage image,
                       const std::function<FloatImage(const FloatImage&)>& resample);

/// The next mip level.
Image halved(const Image& image, bool maskAlpha, ColourSpace space);
FloatImage halved(const FloatImage& image, bool maskAlpha, ColourSpace space);

} // namespace tessera
