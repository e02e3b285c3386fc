#include "core/image/halving.h"

namespace tessera {
namespace {

constexpr int alphaShift = 24;

/// The four pixels under one of the next mip, each with red in its lowest byte.
std::array<std::uint32_t, 4> wordsUnder(const Rgba* upper, const Rgba* lower, std::ptrdiff_t x) {
    return {load<std::uint32_t>(&upper[2 * x].r), load<std::uint32_t>(&upper[2 * x + 1].r),
            load<std::uint32_t>(&lower[2 * x].r), load<std::uint32_t>(&lower[2 * x + 1].r)};
}

/// Averages each channel by itself, in a loop that compilers turn into vector code. Returns whether any four pixels
/// differ in alpha.
bool averagePlainly(const Rgba* upper, const Rgba* lower, Rgba* out, int count) {
    std::uint32_t differences = 0;
    for (std::ptrdiff_t x = 0; x < count; ++x) {
        const std::array<std::uint32_t, 4> words = wordsUnder(upper, lower, x);
        // Two channels at a time, in the halves of a word.
        const auto lanes = [&](int shift) {
            const auto part = [&](std::size_t i) { return words[i] >> shift & 0x00FF00FF; };
            return ((part(0) + part(1) + part(2) + part(3) + 0x00020002) >> 2 & 0x00FF00FF) << shift;
        };
        const std::uint32_t mean = lanes(0) | lanes(8);
        std::memcpy(out + x, &mean, 4);
        differences |= (words[0] ^ words[1]) | (words[0] ^ words[2]) | (words[0] ^ words[3]);
    }
    return differences >> alphaShift != 0;
}

/// In floats and without branches, for the same reason. All its sums are whole and small enough to be exact.
void averageByAlpha(const Rgba* upper, const Rgba* lower, Rgba* out, int count) {
    for (std::ptrdiff_t x = 0; x < count; ++x) {
        const std::array<std::uint32_t, 4> words = wordsUnder(upper, lower, x);
        const auto part = [&](std::size_t i, int shift) { return static_cast<int>(words[i] >> shift & 0xFF); };
        const int alpha = part(0, alphaShift) + part(1, alphaShift) + part(2, alphaShift) + part(3, alphaShift);
        // Where all four pixels are transparent, they get equal weights.
        const int extra = alpha == 0 ? 1 : 0;
        const int total = alpha + 4 * extra;
        const auto channel = [&](int shift) {
            const auto term = [&](std::size_t i) {
                return static_cast<float>(part(i, shift)) * static_cast<float>(part(i, alphaShift) + extra);
            };
            const float sum = term(0) + term(1) + term(2) + term(3) + static_cast<float>(total >> 1);
            return static_cast<std::uint32_t>(static_cast<int>(sum / static_cast<float>(total))) << shift;
        };
        const std::uint32_t mean =
            channel(0) | channel(8) | channel(16) | static_cast<std::uint32_t>((alpha + 2) >> 2) << alphaShift;
        std::memcpy(out + x, &mean, 4);
    }
}

void halveRows(const Rgba* upper, const Rgba* lower, Rgba* out, int count, bool maskAlpha) {
    constexpr int step = 32;
    for (std::ptrdiff_t x = 0; x < count; x += step) {
        const int run = std::min(step, count - static_cast<int>(x));
        if (averagePlainly(upper + 2 * x, lower + 2 * x, out + x, run) && !maskAlpha)
            averageByAlpha(upper + 2 * x, lower + 2 * x, out + x, run);
    }
}

FloatPixel valuesOf(Rgba pixel) {
    return {static_cast<float>(pixel.r), static_cast<float>(pixel.g), static_cast<float>(pixel.b),
            static_cast<float>(pixel.a)};
}

const FloatPixel& valuesOf(const FloatPixel& pixel) {
    return pixel;
}

void setValues(Rgba& pixel, const FloatPixel& values) {
    pixel = rgba(roundToEven(values[0]), roundToEven(values[1]), roundToEven(values[2]), roundToEven(values[3]));
}

void setValues(FloatPixel& pixel, const FloatPixel& values) {
    pixel = values;
}

template <typename Pixels>
Pixels halvedByFootprints(const Pixels& part, Size size, const Rect& area, bool maskAlpha) {
    const Point origin = areaUnder(area, size).origin();
    std::vector<Footprint> columns;
    for (int x = area.x; x < area.right(); ++x)
        columns.emplace_back(x, size.width);
    Pixels half(area.size());
    for (int y = 0; y < area.height; ++y) {
        const Footprint rows(area.y + y, size.height);
        for (int x = 0; x < area.width; ++x) {
            FloatPixel plain{};
            FloatPixel weighted{};
            for (int j = 0; j < rows.count; ++j) {
                for (int i = 0; i < columns[x].count; ++i) {
                    const FloatPixel pixel =
                        valuesOf(part.at(columns[x].first + i - origin.x, rows.first + j - origin.y));
                    const float weight = rows.weights[j] * columns[x].weights[i];
                    for (std::size_t c = 0; c < 4; ++c) {
                        plain[c] += weight * pixel[c];
                        weighted[c] += weight * pixel[3] * pixel[c];
                    }
                }
            }
            for (std::size_t c = 0; c < 3 && !maskAlpha && plain[3] > 0; ++c)
                plain[c] = weighted[c] / plain[3];
            setValues(half.at(x, y), plain);
        }
    }
    return half;
}

} // namespace

Footprint::Footprint(int pixel, int side) {
    const std::int64_t half = std::max(1, side / 2);
    // Positions are scaled so that a pixel of the larger level is `half` units wide.
    const std::int64_t start = std::int64_t{pixel} * side;
    const std::int64_t end = start + side;
    first = static_cast<int>(start / half);
    for (std::int64_t at = first * half; at < end; at += half)
        weights[count++] =
            static_cast<float>(std::min(at + half, end) - std::max(at, start)) / static_cast<float>(side);
}

Rect areaUnder(const Rect& area, Size size, int depth) {
    Rect under = area;
    for (int level = depth - 1; level >= 0; --level) {
        const Size each = size.atLevel(level);
        under = Rect{2 * under.x, 2 * under.y, 2 * under.width + each.width % 2, 2 * under.height + each.height % 2}
                    .intersection(Rect::of(each));
    }
    return under;
}

Rect areaOver(const Rect& area, Size size, int depth) {
    Rect over = area;
    for (int level = 0; level < depth; ++level) {
        const Size each = size.atLevel(level);
        const int left = std::max(0, over.x - each.width % 2) / 2;
        const int top = std::max(0, over.y - each.height % 2) / 2;
        over = Rect{left, top, divideUp(over.right(), 2) - left, divideUp(over.bottom(), 2) - top}.intersection(
            Rect::of(each.atLevel(1)));
    }
    return over;
}

Image halvedPart(const Image& part, Size size, const Rect& area, bool maskAlpha) {
    const auto isOdd = [](int side) { return side > 1 && side % 2 != 0; };
    if (isOdd(size.width) || isOdd(size.height))
        return halvedByFootprints(part, size, area, maskAlpha);
    Image half(area.size());

    for (int y = 0; y < area.height; ++y) {
        const Rgba* upper = part.row(2 * y);
        const Rgba* lower = part.row(std::min(2 * y + 1, part.height() - 1));
        if (size.width > 1)
            halveRows(upper, lower, half.row(y), area.width, maskAlpha);
        else
            halveRows(std::array{*upper, *upper}.data(), std::array{*lower, *lower}.data(), half.row(y), 1, maskAlpha);
    }
    return half;
}

FloatImage halvedPart(const FloatImage& part, Size size, const Rect& area, bool maskAlpha) {
    return halvedByFootprints(part, size, area, maskAlpha);
}

Image reducedPart(Image part, Size size, int depth, const Rect& area, bool maskAlpha) {
    for (int level = 0; level < depth; ++level)
        part = halvedPart(part, size.atLevel(level), areaUnder(area, size.atLevel(level + 1), depth - level - 1),
                          maskAlpha);
    return part;
}

Image halved(const Image& image, bool maskAlpha) {
    return halvedPart(image, image.size(), Rect::of(image.size().atLevel(1)), maskAlpha);
}

FloatImage halved(const FloatImage& image, bool maskAlpha) {
    return halvedPart(image, image.size(), Rect::of(image.size().atLevel(1)), maskAlpha);
}

} // namespace tessera
