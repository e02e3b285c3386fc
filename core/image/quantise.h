#pragma once

#include "core/image/image.h"

namespace tessera {

struct ColourCount {
    Rgba colour;
    std::uint64_t count;
};

/// At most `size` colours that stand in well for the given ones: median cut, refined by k-means. Ignores alpha.
std::vector<Rgba> choosePalette(std::vector<ColourCount> colours, std::size_t size);

/// The index of the nearest colour, from `first` on. The earliest wins a tie.
std::size_t nearestColour(std::span<const Rgba> palette, Rgba colour, std::size_t first = 0);

/// Asks `choose` for each pixel's stand-in, row by row. With `dither`, it is asked for the colour plus the error
/// of earlier pixels (Floyd-Steinberg); invisible pixels pass no error on.
template <typename Choose>
void mapColours(const Image& image, bool dither, Choose&& choose) {
    std::vector<int> error(std::size_t{3} * (image.width() + 2));
    std::vector<int> below(error.size());
    for (int y = 0; y < image.height(); ++y) {
        for (int x = 0; x < image.width(); ++x) {
            const Rgba pixel = image.at(x, y);
            if (!dither || pixel.a == 0) {
                choose(pixel);
                continue;
            }
            const std::size_t at = std::size_t{3} * (x + 1);
            const auto adjusted = [&](int value, std::size_t c) {
                return std::clamp(value + error[at + c] / 16, 0, 255);
            };
            const Rgba wanted = rgba(adjusted(pixel.r, 0), adjusted(pixel.g, 1), adjusted(pixel.b, 2), pixel.a);
            const Rgba got = choose(wanted);
            std::size_t c = at;
            for (const int off : {wanted.r - got.r, wanted.g - got.g, wanted.b - got.b}) {
                error[c + 3] += 7 * off;
                below[c - 3] += 3 * off;
                below[c] += 5 * off;
                below[c++ + 3] += off;
            }
        }
        error.swap(below);
        std::ranges::fill(below, 0);
    }
}

} // namespace tessera
