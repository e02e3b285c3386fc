#include "core/image/codecs/block_compression.h"

namespace tessera {
namespace {

/// Pixels are handled as words here, which compiles to far fewer stores than four bytes do.
using PixelWords = std::array<std::uint32_t, 16>;

constexpr std::uint32_t pixelWord(std::uint32_t red, std::uint32_t green, std::uint32_t blue) {
    return red | green << 8 | blue << 16;
}

/// The colour half of BC1 to BC3. Only BC1 has the mode of three colours and a clear one; the others get alpha 0.
template <bool IsBc1>
PixelWords decodeColours(const std::uint8_t* stored) {
    const auto widened = [](std::uint32_t packed) {
        return std::array{(packed >> 11) * 33 >> 2, (packed >> 5 & 63) * 65 >> 4, (packed & 31) * 33 >> 2};
    };
    const auto first = load<std::uint16_t>(stored);
    const auto last = load<std::uint16_t>(stored + 2);
    const auto p = widened(first);
    const auto q = widened(last);
    const auto mix = [&](std::uint32_t m, std::uint32_t n) {
        return pixelWord((m * p[0] + n * q[0]) / (m + n), (m * p[1] + n * q[1]) / (m + n),
                         (m * p[2] + n * q[2]) / (m + n)) |
               (IsBc1 ? 0xFF000000 : 0);
    };
    const bool hasFour = !IsBc1 || first > last;
    const std::array<std::uint32_t, 4> colours{mix(1, 0), mix(0, 1), hasFour ? mix(2, 1) : mix(1, 1),
                                               hasFour ? mix(1, 2) : 0};
    const auto indices = load<std::uint32_t>(stored + 4);
    PixelWords words;
    for (int i = 0; i < 16; ++i)
        words[i] = colours[indices >> (2 * i) & 3];
    return words;
}

/// The eight values of a BC4 block. BC3's alpha rounds down, as its colours do.
std::array<std::uint32_t, 8> rampOf(std::uint32_t first, std::uint32_t last, bool rounds) {
    std::array<std::uint32_t, 8> ramp{first, last, 0, 0, 0, 0, 0, 255};
    if (first > last)
        for (std::uint32_t i = 1; i < 7; ++i)
            ramp[i + 1] = ((7 - i) * first + i * last + (rounds ? 3 : 0)) / 7;
    else
        for (std::uint32_t i = 1; i < 5; ++i)
            ramp[i + 1] = ((5 - i) * first + i * last + (rounds ? 2 : 0)) / 5;
    return ramp;
}

/// Adds the value that a BC4 block picks for each pixel, times `place`.
void addChannel(PixelWords& words, const std::uint8_t* stored, std::array<std::uint32_t, 8> ramp, std::uint32_t place) {
    for (std::uint32_t& value : ramp)
        value *= place;
    const auto indices = load<std::uint64_t>(stored);
    for (int i = 0; i < 16; ++i)
        words[i] |= ramp[indices >> (16 + 3 * i) & 7];
}

bool isBc4(BlockFormat format) {
    return format == BlockFormat::Bc4 || format == BlockFormat::Bc4Signed;
}

/// Signed values are shifted, so that zero shows as mid grey.
PixelWords decodeChannels(BlockFormat format, const std::uint8_t* stored) {
    const std::uint32_t shift = format == BlockFormat::Bc4Signed || format == BlockFormat::Bc5Signed ? 0x80 : 0;
    PixelWords words;
    words.fill(0xFF000000 | (isBc4(format) ? 0 : pixelWord(0, 0, shift)));
    const auto add = [&](const std::uint8_t* half, std::uint32_t place) {
        addChannel(words, half, rampOf(half[0] ^ shift, half[1] ^ shift, true), place);
    };
    add(stored, isBc4(format) ? pixelWord(1, 1, 1) : pixelWord(1, 0, 0));
    if (!isBc4(format))
        add(stored + 8, pixelWord(0, 1, 0));
    return words;
}

PixelWords decodeWithAlpha(BlockFormat format, const std::uint8_t* stored) {
    PixelWords words = decodeColours<false>(stored + 8);
    if (format == BlockFormat::Bc3) {
        addChannel(words, stored, rampOf(stored[0], stored[1], false), 1 << 24);
        return words;
    }
    const auto alphas = load<std::uint64_t>(stored);
    for (int i = 0; i < 16; ++i)
        words[i] |= static_cast<std::uint32_t>(alphas >> (4 * i) & 15) * 0x11000000;
    return words;
}

} // namespace

int blockBytes(BlockFormat format) {
    return format == BlockFormat::Bc1 || isBc4(format) ? 8 : 16;
}

std::string_view blockFormatName(BlockFormat format) {
    constexpr std::array names{"BC1 (DXT1)", "BC2 (DXT3)", "BC3 (DXT5)", "BC4",  "signed BC4",
                               "BC5",        "signed BC5", "BC7",        "BC6H", "signed BC6H"};
    return names[static_cast<std::size_t>(format)];
}

std::uint64_t blockRowBytes(BlockFormat format, int width) {
    return std::uint64_t{1} * divideUp(width, 4) * blockBytes(format);
}

Block decodeBlock(BlockFormat format, const std::uint8_t* stored) {
    if (format == BlockFormat::Bc1)
        return std::bit_cast<Block>(decodeColours<true>(stored));
    if (format <= BlockFormat::Bc3)
        return std::bit_cast<Block>(decodeWithAlpha(format, stored));
    if (format <= BlockFormat::Bc5Signed)
        return std::bit_cast<Block>(decodeChannels(format, stored));
    if (format == BlockFormat::Bc7)
        return decodeBc7(stored);
    std::array<std::uint8_t, 64> clipped{};
    std::ranges::transform(decodeBc6(stored, format == BlockFormat::Bc6Signed), clipped.begin(), unitToByte);
    return std::bit_cast<Block>(clipped);
}

Image readBlocks(const ByteSource& source, std::uint64_t offset, std::uint64_t rowPitch, BlockFormat format,
                 const Rect& area) {
    Image image(area.size());
    const int firstColumn = area.x / 4;
    const int endRow = divideUp(area.bottom(), 4);
    const std::uint64_t bytesEach = blockBytes(format);
    const std::uint64_t wanted = (divideUp(area.right(), 4) - firstColumn) * bytesEach;
    // Reading through a short gap is cheaper than another system call.
    const bool isDense = rowPitch != 0 && rowPitch >= wanted && rowPitch - wanted < 4096;
    const int rowsPerRead = isDense ? static_cast<int>((1 << 16) / rowPitch) + 1 : 1;
    Bytes stored;
    int firstRow = -rowsPerRead;
    forEachCell(area, {4, 4}, [&](int column, int row, const Rect& cell) {
        if (row >= firstRow + rowsPerRead) {
            firstRow = row;
            stored.resize((std::min(rowsPerRead, endRow - row) - 1) * rowPitch + wanted);
            source.read(offset + row * rowPitch + firstColumn * bytesEach, stored);
        }
        const Block block =
            decodeBlock(format, &stored[(row - firstRow) * rowPitch + (column - firstColumn) * bytesEach]);
        if (area.contains(cell)) {
            // With constant sizes, these are four moves.
            for (std::size_t y = 0; y < 4; ++y)
                std::memcpy(&image.at(cell.x - area.x, cell.y - area.y + static_cast<int>(y)), &block[4 * y], 16);
            return;
        }
        const Rect part = cell.intersection(area);
        for (int y = part.y; y < part.bottom(); ++y)
            std::copy_n(&block[(y - cell.y) * 4 + part.x - cell.x], part.width,
                        image.row(y - area.y) + (part.x - area.x));
    });
    return image;
}

} // namespace tessera
