#include "core/atlas/sprite_facts.h"

namespace tessera {
namespace {

/// As far as the band shows it. The rectangles are in the band's pixels, and the ring is inside its width.
bool hasRightRingIn(const Image& band, const Rect& sprite) {
    const Rect footprint = footprintOf(sprite);
    const auto areEqualRows = [&](int upper) {
        return upper < 0 || upper + 1 >= band.height() ||
               std::equal(band.row(upper) + footprint.x, band.row(upper) + footprint.right(),
                          band.row(upper + 1) + footprint.x);
    };
    for (int y = std::max(0, sprite.y); y < std::min(band.height(), sprite.bottom()); ++y)
        if (band.at(footprint.x, y) != band.at(sprite.x, y) ||
            band.at(sprite.right(), y) != band.at(sprite.right() - 1, y))
            return false;
    return areEqualRows(footprint.y) && areEqualRows(sprite.bottom() - 1);
}

bool isOpaqueIn(const Image& band, const Rect& area) {
    for (int y = area.y; y < area.bottom(); ++y)
        if (std::any_of(band.row(y) + area.x, band.row(y) + area.right(), [](Rgba pixel) { return pixel.a != 255; }))
            return false;
    return true;
}

} // namespace

const RectIndex& SpriteInspector::index() const {
    return index_.get([&] { return RectIndex(sprites_); });
}

void SpriteInspector::inspect(const Image& band, int top) {
    for (const std::size_t i : index().touching(band.bounds().moved({0, top}))) {
        const Rect sprite = sprites_[i].moved({0, -top});
        if (sprite.x > 0 && sprite.right() < band.width() && !hasRightRingIn(band, sprite))
            faults_[i] |= WrongRing;
        if ((faults_[i] & Transparent) == 0 && !isOpaqueIn(band, sprite.intersection(band.bounds())))
            faults_[i] |= Transparent;
    }
}

std::optional<SpriteFacts> SpriteInspector::factsOf(const Rect& sprite) const {
    const auto found =
        index().firstTouching(Rect::at(sprite.origin(), {1, 1}), [&](std::size_t i) { return sprites_[i] == sprite; });
    if (!found)
        return std::nullopt;
    return SpriteFacts{(faults_[*found] & WrongRing) == 0, (faults_[*found] & Transparent) == 0};
}

} // namespace tessera
