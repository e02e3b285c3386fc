#include "core/image/codecs/block_compression.h"

#include <squish.h>

namespace tessera {
namespace {

int squishFlag(BlockFormat format) {
    return format == BlockFormat::Bc1 ? squish::kDxt1 : format == BlockFormat::Bc2 ? squish::kDxt3 : squish::kDxt5;
}

/// One channel of BC4 or BC5. Signed values are shifted, so that zero shows as mid grey.
std::array<std::uint8_t, 16> decodeChannel(const std::uint8_t* stored, bool isSigned) {
    const int first = isSigned ? stored[0] ^ 0x80 : stored[0];
    const int last = isSigned ? stored[1] ^ 0x80 : stored[1];
    std::array<int, 8> ramp{first, last, 0, 0, 0, 0, 0, 255};
    const int steps = first > last ? 7 : 5;
    for (int i = 1; i < steps; ++i)
        ramp[i + 1] = ((steps - i) * first + i * last + steps / 2) / steps;
    std::array<std::uint8_t, 16> values{};
    for (int i = 0; i < 16; ++i)
        values[i] = static_cast<std::uint8_t>(ramp[load<std::uint64_t>(stored) >> (16 + 3 * i) & 7]);
    return values;
}

bool isBc4(BlockFormat format) {
    return format == BlockFormat::Bc4 || format == BlockFormat::Bc4Signed;
}

} // namespace

int blockBytes(BlockFormat format) {
    return format == BlockFormat::Bc1 || isBc4(format) ? 8 : 16;
}

std::string_view blockFormatName(BlockFormat format) {
    constexpr std::array names{"BC1 (DXT1)", "BC2 (DXT3)", "BC3 (DXT5)", "BC4",
                               "signed BC4", "BC5",        "signed BC5", "BC7"};
    return names[static_cast<std::size_t>(format)];
}

std::uint64_t blockRowBytes(BlockFormat format, int width) {
    return std::uint64_t{1} * divideUp(width, 4) * blockBytes(format);
}

Block decodeBlock(BlockFormat format, const std::uint8_t* stored) {
    if (format == BlockFormat::Bc7)
        return decodeBc7(stored);
    Block block{};
    if (format <= BlockFormat::Bc3) {
        squish::Decompress(reinterpret_cast<squish::u8*>(block.data()), stored, squishFlag(format));
        return block;
    }
    const bool isSigned = format == BlockFormat::Bc4Signed || format == BlockFormat::Bc5Signed;
    const auto red = decodeChannel(stored, isSigned);
    const auto green = isBc4(format) ? red : decodeChannel(stored + 8, isSigned);
    for (int i = 0; i < 16; ++i)
        block[i] = rgba(red[i], green[i], isBc4(format) ? red[i] : isSigned ? 128 : 0);
    return block;
}

void encodeBlock(BlockFormat format, const Block& pixels, std::uint8_t* stored) {
    squish::Compress(reinterpret_cast<const squish::u8*>(pixels.data()), stored,
                     squishFlag(format) | squish::kColourClusterFit);
}

Image readBlocks(const ByteSource& source, std::uint64_t offset, std::uint64_t rowPitch, BlockFormat format,
                 const Rect& area) {
    Image image(area.size());
    const int firstColumn = area.x / 4;
    const std::uint64_t bytesEach = blockBytes(format);
    Bytes stored((divideUp(area.right(), 4) - firstColumn) * bytesEach);
    forEachCell(area, {4, 4}, [&](int column, int row, const Rect& cell) {
        if (column == firstColumn)
            source.read(offset + row * rowPitch + firstColumn * bytesEach, stored);
        const Block block = decodeBlock(format, &stored[(column - firstColumn) * bytesEach]);
        const Rect part = cell.intersection(area);
        for (int y = part.y; y < part.bottom(); ++y)
            std::copy_n(&block[(y - cell.y) * 4 + part.x - cell.x], part.width,
                        image.row(y - area.y) + (part.x - area.x));
    });
    return image;
}

} // namespace tessera
