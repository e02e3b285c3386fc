#include "core/image/triangles.h"

#include "core/io/error.h"

#include <cmath>

namespace tessera {

namespace {

using Corner = TriangleList::Corner;
/// R, G, B, A from 0 to 255.
using FloatPixel = std::array<float, 4>;

/// The first pixel whose centre lies at or past that edge. So neighbours share no pixel, and leave none out.
int firstPixelFrom(double edge, int least, int most) {
    return static_cast<int>(std::ceil(std::clamp<double>(edge - 0.5, least, most)));
}

/// The two texels on one axis that a sample lies between.
struct TexelPair {
    TexelPair(double coordinate, int side, bool wraps) {
        const double inside = wraps ? coordinate - std::floor(coordinate) : std::clamp(coordinate, 0.0, 1.0);
        // Counted from the centre of the texel before the first, so that it is never negative.
        const double shifted = inside * side + 0.5;
        second = static_cast<int>(shifted);
        weightOfSecond = static_cast<float>(shifted - second);
        first = second > 0 ? second - 1 : wraps ? side - 1 : 0;
        if (second == side)
            second = wraps ? 0 : side - 1;
    }

    int first;
    int second;
    float weightOfSecond;
};

FloatPixel floatPixelOf(Rgba pixel) {
    return {static_cast<float>(pixel.r), static_cast<float>(pixel.g), static_cast<float>(pixel.b),
            static_cast<float>(pixel.a)};
}

FloatPixel mixed(const FloatPixel& from, const FloatPixel& to, float weight) {
    FloatPixel result;
    for (std::size_t c = 0; c < 4; ++c)
        result[c] = from[c] + (to[c] - from[c]) * weight;
    return result;
}

FloatPixel sampleBilinearly(const TriangleList::Paint& paint, double u, double v) {
    const Image& texture = *paint.texture;
    const TexelPair x(u, texture.width(), paint.wraps);
    const TexelPair y(v, texture.height(), paint.wraps);
    const auto inRow = [&](const Rgba* row) {
        return mixed(floatPixelOf(row[x.first]), floatPixelOf(row[x.second]), x.weightOfSecond);
    };
    return mixed(inRow(texture.row(y.first)), inRow(texture.row(y.second)), y.weightOfSecond);
}

/// `pixel` is premultiplied.
void blendInto(FloatPixel& pixel, FloatPixel texel, const TriangleList::Paint& paint) {
    for (std::size_t c = 0; c < 3; ++c)
        texel[c] = std::clamp(texel[c] * paint.tint[c], 0.0F, 255.0F);
    if (!paint.isAdditive) {
        pixel = mixed(pixel, {texel[0], texel[1], texel[2], 255}, texel[3] / 255);
        return;
    }
    for (std::size_t c = 0; c < 3; ++c)
        pixel[c] = std::min(pixel[c] + texel[c], 255.0F);
    // Light on nothing needs just enough alpha to be seen.
    pixel[3] = std::max({pixel[0], pixel[1], pixel[2], pixel[3]});
}

Corner cornerAtHeight(const Corner& upper, const Corner& lower, double y) {
    const double part = (y - upper.y) / (lower.y - upper.y);
    return {upper.x + (lower.x - upper.x) * part, y, upper.u + (lower.u - upper.u) * part,
            upper.v + (lower.v - upper.v) * part};
}

class TrianglePicture final : public TileSource {
public:
    TrianglePicture(TriangleList list, Size size) : TileSource(size), list_(std::move(list)) {
        std::int64_t covered = 0;
        for (TriangleList::Triangle& triangle : list_.triangles) {
            std::ranges::sort(triangle.corners, {}, &Corner::y);
            boxes_.push_back(boundsOf(triangle, bounds()));
            covered += boxes_.back().size().area();
        }
        if (covered > size.area() * TriangleList::mostOverdraw)
            fail(ErrorKind::OverLimit, "its triangles cover the screen over {} times, which is the limit",
                 TriangleList::mostOverdraw);
    }

    RowStorage rowStorage() const override { return {.isSeekable = true}; }

private:
    Image decode(int /*level*/, const Rect& area, const Progress& progress) const override {
        constexpr int bandHeight = 32;
        Image image(area.size());
        parallelFor(divideUp(area.height, bandHeight), [&](std::size_t index) {
            const Rect band{area.x, area.y + static_cast<int>(index) * bandHeight, area.width, bandHeight};
            const std::vector<FloatPixel> pixels = drawBand(band.intersection(area), progress);
            std::ranges::transform(pixels, image.row(band.y - area.y), straightened);
        });
        return image;
    }

    /// Empty when nothing lies there.
    std::vector<FloatPixel> drawBand(const Rect& band, const Progress& progress) const {
        std::vector<FloatPixel> pixels;
        for (std::size_t i = 0; i < boxes_.size(); ++i) {
            const Rect box = boxes_[i].intersection(band);
            if (box.empty())
                continue;
            progress.throwIfCancelled();
            pixels.resize(band.size().area());
            for (int y = box.y; y < box.bottom(); ++y)
                drawRow(list_.triangles[i], y, band, &pixels[std::size_t{1} * (y - band.y) * band.width]);
        }
        return pixels;
    }

    void drawRow(const TriangleList::Triangle& triangle, int y, const Rect& band, FloatPixel* row) const {
        const auto& [top, middle, bottom] = triangle.corners;
        const double centre = y + 0.5;
        if (centre < top.y || centre >= bottom.y)
            return;
        Corner left = cornerAtHeight(top, bottom, centre);
        Corner right = centre < middle.y ? cornerAtHeight(top, middle, centre) : cornerAtHeight(middle, bottom, centre);
        if (right.x < left.x)
            std::swap(left, right);
        const TriangleList::Paint& paint = list_.paints[triangle.paint];
        const int end = firstPixelFrom(right.x, band.x, band.right());
        for (int x = firstPixelFrom(left.x, band.x, band.right()); x < end; ++x) {
            const double part = (x + 0.5 - left.x) / (right.x - left.x);
            blendInto(row[x - band.x],
                      sampleBilinearly(paint, left.u + (right.u - left.u) * part, left.v + (right.v - left.v) * part),
                      paint);
        }
    }

    static Rgba straightened(const FloatPixel& pixel) {
        if (pixel[3] < 0.5F)
            return {};
        const float toUnit = 1 / pixel[3];
        return {unitToByte(pixel[0] * toUnit), unitToByte(pixel[1] * toUnit), unitToByte(pixel[2] * toUnit),
                unitToByte(pixel[3] / 255)};
    }

    TriangleList list_;
    std::vector<Rect> boxes_;
};

} // namespace

void TriangleList::addRectangle(double left, double top, double right, double bottom, Paint paint) {
    const Corner topLeft{left, top, 0, 0};
    const Corner bottomRight{right, bottom, 1, 1};
    for (const Corner& third : {Corner{right, top, 1, 0}, Corner{left, bottom, 0, 1}})
        triangles.push_back({{topLeft, bottomRight, third}, paints.size()});
    paints.push_back(std::move(paint));
}

Rect boundsOf(const TriangleList::Triangle& triangle, const Rect& clip) {
    const auto& [a, b, c] = triangle.corners;
    const int left = firstPixelFrom(std::min({a.x, b.x, c.x}), clip.x, clip.right());
    const int top = firstPixelFrom(std::min({a.y, b.y, c.y}), clip.y, clip.bottom());
    return {left, top, firstPixelFrom(std::max({a.x, b.x, c.x}), clip.x, clip.right()) - left,
            firstPixelFrom(std::max({a.y, b.y, c.y}), clip.y, clip.bottom()) - top};
}

TileSourcePtr pictureOf(TriangleList list, Size size) {
    return std::make_shared<TrianglePicture>(std::move(list), size);
}

} // namespace tessera
