#include "ui/viewer/tile.h"

#include <QRgb>

namespace tessera::ui {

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
            pixel = qPremultiply(pixel);
}

} // namespace tessera::ui
