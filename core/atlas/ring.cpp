#include "core/atlas/ring.h"

namespace tessera {
namespace {

/// Copies into `patch`, which is to cover `area`, what the canvas has wherever another footprint lies.
void spareOthers(Image& patch, const Rect& area, const Canvas& canvas, const RectIndex& others,
                 std::size_t self = SIZE_MAX) {
    for (const std::size_t i : others.touching(area)) {
        if (i == self)
            continue;
        const Rect shared = others.rects()[i].intersection(area);
        patch.paste(canvas.read(0, shared), {shared.x - area.x, shared.y - area.y});
    }
}

} // namespace

Image withRing(const Image& sprite) {
    Image ringed(sprite.bounds().grown(1).size());
    for (int y = 0; y < ringed.height(); ++y) {
        const Rgba* from = sprite.row(std::clamp(y - 1, 0, sprite.height() - 1));
        Rgba* to = ringed.row(y);
        to[0] = from[0];
        std::copy_n(from, sprite.width(), to + 1);
        to[sprite.width() + 1] = from[sprite.width() - 1];
    }
    return ringed;
}

bool hasRightRing(const Image& footprint) {
    const int right = footprint.width() - 1;
    const int bottom = footprint.height() - 1;
    for (int y = 1; y < bottom; ++y)
        if (footprint.at(0, y) != footprint.at(1, y) || footprint.at(right, y) != footprint.at(right - 1, y))
            return false;
    return std::equal(footprint.row(0), footprint.row(1), footprint.row(1)) &&
           std::equal(footprint.row(bottom - 1), footprint.row(bottom), footprint.row(bottom));
}

void paintSprite(Canvas& canvas, const Image& sprite, Point at) {
    canvas.paint(withRing(sprite), {at.x - 1, at.y - 1});
}

void paintSprite(Canvas& canvas, const Image& sprite, Point at, const RectIndex& footprints, std::size_t self) {
    const Rect area = footprintOf(Rect::at(at, sprite.size()));
    Image patch = withRing(sprite);
    spareOthers(patch, area, canvas, footprints, self);
    patch.paste(sprite, {1, 1});
    canvas.paint(patch, area.origin());
}

void eraseSprite(Canvas& canvas, const Rect& sprite, const RectIndex& others) {
    const Rect area = footprintOf(sprite).intersection(canvas.bounds());
    if (area.empty())
        return;
    Image patch(area.size());
    spareOthers(patch, area, canvas, others);
    canvas.paint(patch, area.origin());
}

} // namespace tessera
