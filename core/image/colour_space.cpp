#include "core/image/colour_space.h"

#include "core/image/halving.h"
#include "core/io/progress.h"

#include <cmath>

namespace tessera {
namespace {

float lightOfSrgb(double value) {
    return static_cast<float>(value <= 0.04045 ? value / 12.92 : std::pow((value + 0.055) / 1.055, 2.4));
}

float srgbOfLight(double light) {
    return static_cast<float>(light <= 0.0031308 ? light * 12.92 : 1.055 * std::pow(light, 1 / 2.4) - 0.055);
}

FloatImage withColours(FloatImage image, float (*change)(double)) {
    for (FloatPixel& pixel : image.pixels())
        for (std::size_t c = 0; c < 3; ++c)
            pixel[c] = change(pixel[c]);
    return image;
}

float distanceFromGrey(const FloatPixel& pixel) {
    const auto square = [&](std::size_t c) { return (pixel[c] - 0.5F) * (pixel[c] - 0.5F); };
    return std::sqrt(square(0) + square(1) + square(2));
}

} // namespace

FloatImage resampledIn(ColourSpace space, FloatImage image,
                       const std::function<FloatImage(const FloatImage&)>& resample) {
    if (space == ColourSpace::Srgb)
        return withColours(resample(withColours(std::move(image), lightOfSrgb)), srgbOfLight);
    FloatImage result = resample(image);
    if (space == ColourSpace::Plain)
        return result;
    // Aiming at the length 1 would spoil a picture that only looks like a normal map.
    for (FloatPixel& pixel : image.pixels())
        pixel[0] = distanceFromGrey(pixel);
    const FloatImage lengths = resample(image);
    for (std::size_t i = 0; i < result.pixels().size(); ++i) {
        FloatPixel& pixel = result.pixels()[i];
        const float length = distanceFromGrey(pixel);
        for (std::size_t c = 0; c < 3 && length > 0.01F; ++c)
            pixel[c] = std::clamp(0.5F + (pixel[c] - 0.5F) * lengths.pixels()[i][0] / length, 0.0F, 1.0F);
    }
    return result;
}

Image halved(const Image& image, bool maskAlpha, ColourSpace space) {
    if (space == ColourSpace::Plain)
        return halved(image, maskAlpha);
    // In bands, since floats take four times the memory.
    constexpr int rows = 16;
    Image half(image.size().atLevel(1));
    parallelFor(divideUp(half.height(), rows), [&](std::size_t index) {
        const Rect band = Rect{0, static_cast<int>(index) * rows, half.width(), rows}.intersection(half.bounds());
        const auto halve = [&](const FloatImage& part) { return halvedPart(part, image.size(), band, maskAlpha); };
        half.paste(resampledIn(space, FloatImage(image.cropped(areaUnder(band, image.size()))), halve).toBytes(),
                   band.origin());
    });
    return half;
}

FloatImage halved(const FloatImage& image, bool maskAlpha, ColourSpace space) {
    return resampledIn(space, image, [&](const FloatImage& each) { return halved(each, maskAlpha); });
}

} // namespace tessera
