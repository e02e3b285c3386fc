#include "core/formats/ntc/geometry.h"

#include <cmath>

namespace tessera::ntc {
namespace {

constexpr int mostGridScale = 6;
constexpr int mostGrids = 8;

/// The file does not hold the grid scale: NVIDIA's loader works it out like this.
int impliedScale(Size size, Size grid) {
    return std::min((2 * size.width + grid.width) / (2 * grid.width),
                    (2 * size.height + grid.height) / (2 * grid.height));
}

Size firstGridFor(Size size, int scale) {
    return {std::max(1, size.width / scale), std::max(1, size.height / scale)};
}

int evenBelow(int value) {
    return value / 2 * 2;
}

int halvingsAndOne(int value) {
    return static_cast<int>(std::bit_width(static_cast<unsigned>(value)));
}

/// The first of a mip's two latent images, given enough images.
int wantedGrid(int mip, int scale) {
    constexpr std::array<int, mostGridScale> mipsOnFirstPair{2, 3, 3, 3, 4, 4};
    return evenBelow(std::max(0, mip + 2 - mipsOnFirstPair[scale - 1]));
}

} // namespace

LatentShape nearestShape(double bitsPerPixel) {
    constexpr std::array<LatentShape, 9> shapes{
        {{6, 8}, {6, 12}, {4, 8}, {4, 12}, {4, 16}, {3, 12}, {2, 8}, {2, 12}, {2, 16}}};
    const double wanted = std::min(bitsPerPixel, shapes.back().bitsPerPixel());
    return std::ranges::min(shapes, {}, [&](LatentShape shape) { return std::abs(shape.bitsPerPixel() - wanted); });
}

LatentShape shapeOf(const Descriptor& set) {
    if (set.grids.size() < 2)
        return {};
    const int scale = impliedScale(set.size, set.grids[0].size);
    if (set.schema > 1 && scale >= 1 && scale <= mostGridScale)
        return {scale, set.grids[0].features};
    double bits = 0;
    for (const Grid& grid : std::span(set.grids).first(2))
        bits += static_cast<double>(grid.size.area()) * grid.features * grid.bits;
    return nearestShape(bits / static_cast<double>(set.size.area()));
}

Geometry::Geometry(Size size, LatentShape wanted, int mostMips) : shape(wanted) {
    int& scale = shape.gridScale;
    while (impliedScale(size, firstGridFor(size, scale)) != scale)
        --scale;

    const int mipCount = std::min(mostMips, halvingsAndOne(std::max(size.width, size.height)));
    const int gridCount = std::min({wantedGrid(mipCount - 1, scale) + 2, mostGrids,
                                    evenBelow(std::max(2, halvingsAndOne(std::min(size.width, size.height) / scale)))});
    for (int i = 0; i < gridCount; ++i)
        grids.push_back(firstGridFor(size, scale).atLevel(i));

    for (int level = 0; level < mipCount; ++level) {
        Mip mip{size.atLevel(level), std::min(wantedGrid(level, scale), gridCount - 2)};
        const Size grid = grids[*mip.firstGrid];
        mip.positionScale = 0.5F * std::max(static_cast<float>(grid.width) / static_cast<float>(mip.size.width),
                                            static_cast<float>(grid.height) / static_cast<float>(mip.size.height));
        mip.positionLod = std::clamp(0.25F * std::log2(mip.positionScale), -1.0F, 1.0F);
        mips.push_back(mip);
    }
}

} // namespace tessera::ntc
