// No file says what its alpha is for, so this is a guess. docs/dev/formats/images.md gives the rule in words.
#include "core/image/adjust.h"

#include <array>
#include <numeric>

namespace tessera {
namespace {

constexpr std::int64_t mostReadWhole = 1024LL * 1024;

using Histogram = std::array<std::int64_t, 256>;

std::int64_t countBelow(const Histogram& counts, int value) {
    return std::accumulate(counts.begin(), counts.begin() + value, std::int64_t{0});
}

/// The lowest value that at least `share` of all are no higher than.
int quantile(const Histogram& counts, double share) {
    const double wanted = share * static_cast<double>(countBelow(counts, 256));
    int value = 0;
    for (std::int64_t seen = counts[0]; static_cast<double>(seen) < wanted && value < 255;)
        seen += counts[++value];
    return value;
}

/// Of the pixels with no more alpha than `clearest`, the share that stand out from their usual colour.
/// Around a sprite or a glow they are one flat background; under a mask they are as varied as the rest.
double hiddenDetail(const Image& image, int clearest) {
    std::array<Histogram, 3> counts{};
    for (const Rgba pixel : image.pixels()) {
        if (pixel.a <= clearest) {
            ++counts[0][pixel.r];
            ++counts[1][pixel.g];
            ++counts[2][pixel.b];
        }
    }
    const Rgba usual = rgba(quantile(counts[0], 0.5), quantile(counts[1], 0.5), quantile(counts[2], 0.5));
    const auto standsOut = [&](Rgba pixel) {
        return pixel.a <= clearest &&
               std::max({std::abs(pixel.r - usual.r), std::abs(pixel.g - usual.g), std::abs(pixel.b - usual.b)}) > 2;
    };
    return static_cast<double>(std::ranges::count_if(image.pixels(), standsOut)) /
           static_cast<double>(countBelow(counts[0], 256));
}

/// Models, which are what use masks, nearly always have such textures. Sprites seldom do.
bool isShapedLikeTexture(Size size) {
    const auto fits = [](int side) { return side >= 64 && std::has_single_bit(static_cast<unsigned>(side)); };
    return fits(size.width) && fits(size.height);
}

AlphaUse judgeAlpha(const Image& sample, Size whole) {
    if (sample.isOpaque())
        return AlphaUse::Opaque;
    Histogram alphas{};
    for (const Rgba pixel : sample.pixels())
        ++alphas[pixel.a];
    const bool isBlank = quantile(alphas, 1) < 4;
    const bool isTexture = isShapedLikeTexture(whole);
    const bool isFaint = quantile(alphas, isTexture ? 0.9 : 0.97) < 64;
    const bool isSliver = std::min(whole.width, whole.height) < 4;
    // A model's texture may be a few islands on an empty sheet.
    const double enoughDetail = isBlank && isTexture ? 0.02 : 0.4;
    if (isFaint && !isSliver && hiddenDetail(sample, quantile(alphas, 0.1)) >= enoughDetail)
        return AlphaUse::Mask;
    return isBlank ? AlphaUse::Invisible : AlphaUse::Transparency;
}

/// Patches from all over a level, side by side.
Image patchesOf(Size size, const std::function<Image(const Rect&)>& read) {
    constexpr int patchSide = 32;
    constexpr int mostAcross = 8;

    const Size patch{std::min(patchSide, size.width), std::min(patchSide, size.height)};
    const Size grid{std::min(mostAcross, size.width / patch.width), std::min(mostAcross, size.height / patch.height)};
    Image sample({grid.width * patch.width, grid.height * patch.height});
    forEachCell(sample.bounds(), patch, [&](int column, int row, const Rect& cell) {
        const Point from{(size.width - patch.width) / std::max(1, grid.width - 1) * column,
                         (size.height - patch.height) / std::max(1, grid.height - 1) * row};
        sample.paste(read(Rect::at(from, patch)), cell.origin());
    });
    return sample;
}

} // namespace

AlphaUse alphaUseOf(const Image& image) {
    if (image.size().area() <= mostReadWhole)
        return judgeAlpha(image, image.size());
    // From the same sample as a source of these pixels, so that what is shown and what is written agree.
    return judgeAlpha(patchesOf(image.size(), [&](const Rect& area) { return image.cropped(area); }), image.size());
}

AlphaUse alphaUseOf(const TileSource& source, const Progress& progress) {
    constexpr std::int64_t smallLevel = 256LL * 256;

    if (!source.hasAlpha() || source.size().empty())
        return AlphaUse::Opaque;
    int level = 0;
    while (level + 1 < source.levelCount() && source.bounds(level).size().area() > smallLevel)
        ++level;
    const Rect all = source.bounds(level);
    const auto read = [&](const Rect& area) { return source.read(level, area, progress); };
    return judgeAlpha(all.size().area() <= mostReadWhole ? read(all) : patchesOf(all.size(), read), source.size());
}

} // namespace tessera
