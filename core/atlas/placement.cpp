#include "core/atlas/placement.h"

#include <array>

namespace tessera {
namespace {

/// Block compression moves single pixels far, but keeps the mean of a block to within a few codes.
constexpr int meanTolerance = 12;

/// Four colours on a line cannot serve a block of several strong colours, so there even the mean drifts.
int contrastOf(const Image& image, const Rect& block) {
    int contrast = 0;
    for (const auto channel : {&Rgba::r, &Rgba::g, &Rgba::b}) {
        int low = 255;
        int high = 0;
        forEachCell(block, {1, 1}, [&](int x, int y, const Rect&) {
            low = std::min<int>(low, image.at(x, y).*channel);
            high = std::max<int>(high, image.at(x, y).*channel);
        });
        contrast = std::max(contrast, high - low);
    }
    return contrast;
}

bool blockDiffers(const Image& atlas, const Image& copy, const Rect& block, bool softAlpha) {
    std::array<int, 3> plain{};
    std::array<int, 3> visible{};
    int alpha = 0;
    forEachCell(block, {1, 1}, [&](int x, int y, const Rect&) {
        const Rgba p = atlas.at(x, y);
        const Rgba q = copy.at(x, y);
        const std::array difference{p.r - q.r, p.g - q.g, p.b - q.b};
        for (std::size_t c = 0; c < 3; ++c) {
            plain[c] += difference[c];
            visible[c] += difference[c] * std::min(p.a, q.a) / 255;
        }
        if (softAlpha || (p.a == 255 && q.a == 0))
            alpha += p.a - q.a;
    });
    // Encoders differ in whether they care for colour that cannot be seen, so both measures must be off.
    constexpr int limit = meanTolerance * 16;
    for (std::size_t c = 0; c < 3; ++c)
        if (const int off = std::min(std::abs(plain[c]), std::abs(visible[c]));
            off > limit && off > limit + 4 * contrastOf(atlas, block))
            return true;
    return std::abs(alpha) > limit;
}

} // namespace

RectIndex footprintsOf(const std::vector<Rect>& sprites, const std::vector<bool>& skip) {
    std::vector<Rect> footprints(sprites.size());
    for (std::size_t i = 0; i < sprites.size(); ++i)
        if (i >= skip.size() || !skip[i])
            footprints[i] = footprintOf(sprites[i]);
    return RectIndex(std::move(footprints));
}

std::optional<Obstacle> obstacleFor(const Rect& sprite, Size atlas, const RectIndex& footprints, std::size_t self) {
    if (const auto other = footprints.firstTouching(footprintOf(sprite), [self](std::size_t i) { return i != self; }))
        return Obstacle{other};
    return Rect::of(atlas).contains(footprintOf(sprite)) ? std::nullopt : std::optional(Obstacle{});
}

bool looksDifferent(const TileSource& atlas, const TileSource& copy, const Rect& area, bool copyHasSoftAlpha) {
    const Rect inside = area.intersection(atlas.bounds());
    if (inside.empty())
        return false;
    const Point first{inside.x / 4 * 4, inside.y / 4 * 4};
    const Rect blocks =
        Rect{first.x, first.y, divideUp(inside.right(), 4) * 4 - first.x, divideUp(inside.bottom(), 4) * 4 - first.y}
            .intersection(atlas.bounds());
    const Image wanted = atlas.read(0, blocks);
    const Image found = copy.read(0, blocks);
    bool differs = false;
    forEachCell(wanted.bounds(), {4, 4}, [&](int, int, const Rect& block) {
        differs = differs || blockDiffers(wanted, found, block.intersection(wanted.bounds()), copyHasSoftAlpha);
    });
    return differs;
}

} // namespace tessera
