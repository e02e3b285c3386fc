#pragma once

#include "core/image/image.h"

/// What the PNG writer and the reader's short cut share.
namespace tessera {

enum class PngFilter : std::uint8_t { None = 0, Sub = 1, Up = 2, Average = 3, Paeth = 4 };

/// In 16 bits and without branches, so that it vectorises.
inline std::uint8_t paeth(std::int16_t left, std::int16_t up, std::int16_t corner) {
    const auto distance = [](int value) {
        return std::max(static_cast<std::int16_t>(value), static_cast<std::int16_t>(-value));
    };
    const std::int16_t toLeft = distance(up - corner);
    const std::int16_t toUp = distance(left - corner);
    const std::int16_t toCorner = distance(left + up - 2 * corner);
    const std::int16_t other = toUp <= toCorner ? up : corner;
    return static_cast<std::uint8_t>(toLeft <= std::min(toUp, toCorner) ? left : other);
}

/// Decodes an 8-bit RGB or RGBA PNG without interlacing through libdeflate, in under half of libpng's time.
/// Returns an empty image for a file with any fault, which libpng then describes, or with a key colour.
Image decodePlainPng(ByteView file, Size size, bool hasAlpha);

} // namespace tessera
