#include "ui/viewer/tile.h"

namespace tessera::ui {
namespace {

std::uint32_t over(std::uint32_t pixel, std::uint32_t backdrop) {
    const std::uint32_t alpha = pixel >> 24;
    // Two channels at a time, in the halves of a word, divided by 255 with rounding.
    const auto lanes = [&](int shift) {
        const std::uint32_t sum =
            (pixel >> shift & 0xFF00FF) * alpha + (backdrop >> shift & 0xFF00FF) * (255 - alpha) + 0x800080;
        return (sum + (sum >> 8 & 0xFF00FF)) >> 8 & 0xFF00FF;
    };
    return lanes(0) | lanes(8) << 8 | 0xFF000000;
}

} // namespace

Tile::Tile(Image pixels, const TileStyle& style) : raw(std::move(pixels)), display(raw.pixels().size()) {
    const std::uint8_t* stored = raw.bytes().data();
    const std::size_t count = display.size();
    const Channels channels = style.channels;
    if (std::has_single_bit(channels)) {
        for (std::size_t i = 0; i < count; ++i)
            display[i] = 0xFF000000 | stored[4 * i + std::countr_zero(channels)] * 0x010101U;
        return;
    }
    swapRedBlue(stored, display.data(), count);
    const std::uint32_t kept =
        (channels & 1 ? 0xFF0000U : 0) | (channels & 2 ? 0xFF00U : 0) | (channels & 4 ? 0xFFU : 0) | 0xFF000000;
    const std::uint32_t forced = channels & 8 ? 0 : 0xFF000000;
    std::uint32_t common = UINT32_MAX;
    for (std::uint32_t& pixel : display) {
        pixel = (pixel & kept) | forced;
        common &= pixel;
    }
    if (common >> 24 == 255)
        return;
    if (style.dark != style.light) {
        darkOffset = static_cast<int>(count);
        display.resize(2 * count);
        std::transform(display.begin(), display.begin() + darkOffset, display.begin() + darkOffset,
                       [dark = style.dark](std::uint32_t pixel) { return over(pixel, dark); });
    }
    std::transform(display.data(), display.data() + count, display.data(),
                   [light = style.light](std::uint32_t pixel) { return over(pixel, light); });
}

} // namespace tessera::ui
