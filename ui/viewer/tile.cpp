#include "ui/viewer/tile.h"

namespace tessera::ui {
namespace {

std::uint32_t timesAlpha(std::uint32_t pixel) {
    const std::uint32_t alpha = pixel >> 24;
    // Two channels at a time, in the halves of a word, divided by 255 with rounding.
    const auto scaled = [&](std::uint32_t pair) {
        const std::uint32_t sum = (pair & 0xFF00FF) * alpha + 0x800080;
        return (sum + (sum >> 8 & 0xFF00FF)) >> 8 & 0xFF00FF;
    };
    return scaled(pixel) | scaled(pixel >> 8 | 0xFF0000) << 8;
}

} // namespace

Tile::Tile(Image pixels, Channels channels) : raw(std::move(pixels)), display(raw.pixels().size()) {
    const std::uint8_t* stored = raw.bytes().data();
    const std::size_t count = display.size();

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
    isOpaque = common >> 24 == 255;
    if (!isOpaque)
        for (std::uint32_t& pixel : display)
            pixel = timesAlpha(pixel);
}

} // namespace tessera::ui
