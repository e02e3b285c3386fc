#pragma once

#include "core/image/codecs/image_file.h"

#include <array>

/// Uncompressed rows, as TGA, BMP and DDS all store them.
namespace tessera {

struct RowLayout {
    std::uint64_t offset = 0;
    std::uint64_t stride = 0;
    int bytesPerPixel = 4;
    int height = 0;
    bool bottomUp = false;

    std::uint64_t rowStart(int y) const {
        return offset + stride * static_cast<std::uint64_t>(bottomUp ? height - 1 - y : y);
    }
};

using RowDecoder = std::function<void(const std::uint8_t* stored, Rgba* pixels, int count)>;

/// Reads only the bytes that `area` needs.
Image readRows(const ByteSource& source, const RowLayout& layout, const Rect& area, const RowDecoder& decodeRow);

/// Writes 32-bit BGRA rows after what the sink holds now.
std::unique_ptr<ImageWriter> bgraWriter(Sink& sink, Size size, bool bottomUp);

/// Throws unless the set bits are one run.
void requireGapless(std::uint32_t mask);
/// Pixels whose channels are given by bit masks, in the order R, G, B, A. A zero alpha mask means opaque.
RowDecoder maskDecoder(int bytesPerPixel, const std::array<std::uint32_t, 4>& masks);
constexpr std::array<std::uint32_t, 4> bgraMasks{0xFF0000, 0xFF00, 0xFF, 0xFF000000};
constexpr std::array<std::uint32_t, 4> bgrMasks{0xFF0000, 0xFF00, 0xFF, 0};

} // namespace tessera
