#pragma once

#include "core/image/image.h"
#include "core/io/streams/byte_source.h"

#include <array>

namespace tessera {

enum class BlockFormat { Bc1, Bc2, Bc3, Bc4, Bc4Signed, Bc5, Bc5Signed, Bc7, Bc6, Bc6Signed };

/// 4x4 pixels, row by row.
using Block = std::array<Rgba, 16>;
using FloatBlock = std::array<float, 64>;

int blockBytes(BlockFormat format);
std::string_view blockFormatName(BlockFormat format);
/// The bytes in one row of blocks, without padding.
std::uint64_t blockRowBytes(BlockFormat format, int width);

/// BC4 comes out as grey, BC5 as red and green, and BC6H clipped.
Block decodeBlock(BlockFormat format, const std::uint8_t* stored);
Block decodeBc7(const std::uint8_t* stored);
FloatBlock decodeBc6(const std::uint8_t* stored, bool isSigned);

constexpr bool canEncode(BlockFormat format) {
    return format <= BlockFormat::Bc7;
}
/// BC1 makes a pixel with less alpha than this clear and black.
constexpr int leastBc1Alpha = 128;
/// Alpha never weights the colours, and 0 and 255 stay exact. It is fastest with many blocks at a time.
Bytes encodeBlocks(BlockFormat format, std::span<const Block> blocks, bool fast = false);

/// Decodes `area` of a picture whose rows of blocks lie `rowPitch` apart from `offset` on.
Image readBlocks(const ByteSource& source, std::uint64_t offset, std::uint64_t rowPitch, BlockFormat format,
                 const Rect& area);

} // namespace tessera
