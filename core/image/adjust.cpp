#include "core/image/adjust.h"

#include <cmath>
#include <utility>

namespace tessera {
namespace {

/// Changes each pixel of a source on its own, and so keeps its shape.
class PixelFilter : public TileSource {
public:
    explicit PixelFilter(TileSourcePtr source) : TileSource(source->size()), source_(std::move(source)) {}

    int levelCount() const override { return source_->levelCount(); }
    Size tileSize() const override { return source_->tileSize(); }
    bool hasAlpha() const override { return source_->hasAlpha(); }
    Precision precision() const override { return source_->precision(); }
    bool isSrgb() const override { return source_->isSrgb(); }
    RowStorage rowStorage() const override { return source_->rowStorage(); }

protected:
    TileSourcePtr source_;
};

class WithoutAlpha final : public PixelFilter {
public:
    using PixelFilter::PixelFilter;

    bool hasAlpha() const override { return false; }

    std::vector<float> readFloats(int level, const Rect& area, const Progress& progress) const override {
        std::vector<float> values = source_->readFloats(level, area, progress);
        for (std::size_t i = 3; i < values.size(); i += 4)
            values[i] = 1;
        return values;
    }

    void forEachBand(int level, const Rect& area, int rows, const Progress& progress,
                     const std::function<void(Image&)>& take) const override {
        if (!bounds(level).contains(area))
            return TileSource::forEachBand(level, area, rows, progress, take);
        source_->forEachBand(level, area, rows, progress, [&](Image& band) {
            band.makeOpaque();
            take(band);
        });
    }

private:
    Image decode(int level, const Rect& area, const Progress& progress) const override {
        Image image = source_->read(level, area, progress);
        image.makeOpaque();
        return image;
    }
};

class Filtered final : public PixelFilter {
public:
    Filtered(TileSourcePtr source, std::function<FloatPixel(FloatPixel)> change)
        : PixelFilter(std::move(source)), change_(std::move(change)) {}

    std::vector<float> readFloats(int level, const Rect& area, const Progress& progress) const override {
        FloatImage image = source_->readPrecisely(level, area, progress);
        std::ranges::transform(image.pixels(), image.pixels().begin(), change_);
        return {image.values().begin(), image.values().end()};
    }

private:
    Image decode(int level, const Rect& area, const Progress& progress) const override {
        return imageFromFloats(area.size(), readFloats(level, area, progress));
    }

    std::function<FloatPixel(FloatPixel)> change_;
};

float blueOfNormal(float red, float green) {
    const float x = 2 * red - 1;
    const float y = 2 * green - 1;
    return (std::sqrt(std::max(0.0F, 1 - x * x - y * y)) + 1) / 2;
}

Rgba over(Rgba above, Rgba below) {
    if (above.a == 0)
        return below;
    const int upper = above.a * 255;
    const int lower = below.a * (255 - above.a);
    const int total = upper + lower;
    const auto mix = [&](std::uint8_t Rgba::*c) { return (above.*c * upper + below.*c * lower + total / 2) / total; };
    return rgba(mix(&Rgba::r), mix(&Rgba::g), mix(&Rgba::b), (total + 127) / 255);
}

} // namespace

TileSourcePtr withoutAlpha(TileSourcePtr source) {
    return std::make_shared<WithoutAlpha>(std::move(source));
}

TileSourcePtr filtered(TileSourcePtr source, std::function<FloatPixel(FloatPixel)> change) {
    return std::make_shared<Filtered>(std::move(source), std::move(change));
}

TileSourcePtr alphaAsGrey(TileSourcePtr source) {
    return filtered(std::move(source), [](FloatPixel pixel) { return FloatPixel{pixel[3], pixel[3], pixel[3], 1}; });
}

TileSourcePtr withBlueRebuilt(TileSourcePtr source) {
    return filtered(std::move(source), [](FloatPixel pixel) {
        return FloatPixel{pixel[0], pixel[1], blueOfNormal(pixel[0], pixel[1]), pixel[3]};
    });
}

bool isNormalMap(const Image& image) {
    // Compression and painting leave normals some way from the length 1.
    const auto isNormal = [](Rgba pixel) {
        const auto [red, green, blue, alpha] = floatsOf(pixel);
        return pixel.b >= 120 && std::abs(std::hypot(2 * red - 1, 2 * green - 1, 2 * blue - 1) - 1) < 0.2F;
    };
    constexpr std::size_t enough = 1 << 14;
    // An odd step passes through all the columns of a texture.
    const std::size_t step = image.pixels().size() / enough | 1;
    std::int64_t seen = 0, normals = 0, red = 0, green = 0;
    for (std::size_t i = 0; i < image.pixels().size(); i += step, ++seen) {
        const Rgba pixel = image.pixels()[i];
        normals += isNormal(pixel) ? 1 : 0;
        red += pixel.r - 128;
        green += pixel.g - 128;
    }
    // The normals of a surface average to straight up, which tells a normal map from a blue sky.
    return std::max(std::abs(red), std::abs(green)) <= 40 * seen && normals * 10 >= seen * 9;
}

Image withCoverage(Image image, double share) {
    // Block compression moves alpha by up to this much, and must not move it across the test.
    constexpr int margin = 20;
    constexpr int least = 128 + margin;
    std::array<std::int64_t, 256> counts{};
    for (const Rgba pixel : image.pixels())
        ++counts[pixel.a];
    // All above `edge` become opaque, and `missing` of those at it, evenly spread.
    std::int64_t missing = std::llround(share * static_cast<double>(image.pixels().size()));
    int edge = 255;
    for (; edge > 0 && counts[edge] < missing; --edge)
        missing -= counts[edge];
    std::int64_t owed = counts[edge] / 2;
    for (Rgba& pixel : image.pixels()) {
        owed += pixel.a == edge ? missing : 0;
        const bool isRaised = pixel.a == edge && edge > 0 && owed >= counts[edge];
        owed -= isRaised ? counts[edge] : 0;
        if (pixel.a > edge || isRaised)
            pixel.a =
                static_cast<std::uint8_t>(edge == 255 ? 255 : least + (pixel.a - edge) * (255 - least) / (255 - edge));
        else
            pixel.a = static_cast<std::uint8_t>(pixel.a * (127 - margin) / std::max(edge, 1));
    }
    return image;
}

double coverageOf(const Image& image) {
    return static_cast<double>(std::ranges::count_if(image.pixels(), [](Rgba pixel) { return pixel.a >= 128; })) /
           static_cast<double>(image.pixels().size());
}

Image blended(Image below, const Image& above) {
    const Rect shared = below.bounds().intersection(above.bounds());
    for (int y = 0; y < shared.height; ++y)
        std::transform(above.row(y), above.row(y) + shared.width, below.row(y), below.row(y), over);
    return below;
}

} // namespace tessera
