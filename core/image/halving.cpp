#include "core/image/halving.h"

#include <bit>

namespace tessera {
namespace {

Rgba average(Rgba p, Rgba q, Rgba s, Rgba t, bool maskAlpha) {
    if (maskAlpha || (p.a == q.a && p.a == s.a && p.a == t.a)) {
        // Two channels at a time, in the halves of a word.
        const auto lanes = [&](int shift) {
            const auto part = [shift](Rgba pixel) { return std::bit_cast<std::uint32_t>(pixel) >> shift & 0x00FF00FF; };
            return ((part(p) + part(q) + part(s) + part(t) + 0x00020002) >> 2 & 0x00FF00FF) << shift;
        };
        return std::bit_cast<Rgba>(lanes(0) | lanes(8));
    }
    const int alpha = p.a + q.a + s.a + t.a;
    const auto channel = [&](std::uint8_t Rgba::*c) {
        return (p.*c * p.a + q.*c * q.a + s.*c * s.a + t.*c * t.a + alpha / 2) / alpha;
    };
    return rgba(channel(&Rgba::r), channel(&Rgba::g), channel(&Rgba::b), (alpha + 2) / 4);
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
    // In units of which a pixel of the larger level has `half`.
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
    const int step = size.width > 1 ? 1 : 0;
    for (int y = 0; y < area.height; ++y) {
        const Rgba* upper = part.row(2 * y);
        const Rgba* lower = part.row(std::min(2 * y + 1, part.height() - 1));
        Rgba* out = half.row(y);
        for (int x = 0; x < area.width; ++x, upper += 2, lower += 2)
            out[x] = average(upper[0], upper[step], lower[0], lower[step], maskAlpha);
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
