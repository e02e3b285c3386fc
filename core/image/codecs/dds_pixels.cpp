#include "core/image/codecs/dds_pixels.h"

#include "core/image/codecs/raw_rows.h"
#include "core/image/codecs/small_float.h"

namespace tessera::dds {
namespace {

using Floats = std::array<float, 4>;
constexpr double extendedRangeZero = 384, extendedRangeSteps = 510;

std::uint32_t largestOf(const Channel& channel) {
    return static_cast<std::uint32_t>((std::uint64_t{1} << channel.bits) - 1);
}

/// No channel crosses a multiple of 32 bits.
std::uint32_t bitsOf(const Channel& channel, const std::uint8_t* stored) {
    std::uint64_t word = 0;
    for (int i = (channel.shift + channel.bits - 1) / 8; i >= channel.shift / 8; --i)
        word = word << 8 | stored[i];
    return static_cast<std::uint32_t>(word >> channel.shift % 8) & largestOf(channel);
}

float valueOf(const Channel& channel, const std::uint8_t* stored) {
    const std::uint32_t bits = bitsOf(channel, stored);
    const std::uint32_t largest = largestOf(channel);
    switch (channel.number) {
    case Number::Float:
        return channel.bits == 32 ? std::bit_cast<float>(bits) : fromSmallFloat(bits, channel.bits);
    case Number::Signed: {
        // Flipping the sign bit counts from the lowest value, which means the same as the next.
        const std::uint32_t fromLowest = std::max(bits ^ (largest / 2 + 1), 1U);
        return static_cast<float>((fromLowest - 1.0) / (largest - 1));
    }
    case Number::ExtendedRange:
        return static_cast<float>((bits - extendedRangeZero) / extendedRangeSteps);
    case Number::Unsigned:
        break;
    }
    return static_cast<float>(static_cast<double>(bits) / largest);
}

std::uint32_t bitsFor(const Channel& channel, float value) {
    if (channel.number == Number::Float)
        return channel.bits == 32 ? std::bit_cast<std::uint32_t>(value) : toSmallFloat(value, channel.bits);
    const std::uint32_t largest = largestOf(channel);
    const auto nearest = [](double scaled, std::uint32_t most) {
        return static_cast<std::uint32_t>(scaled > 0 ? std::min<double>(scaled + 0.5, most) : 0);
    };
    if (channel.number == Number::ExtendedRange)
        return nearest(value * extendedRangeSteps + extendedRangeZero, largest);
    if (channel.number == Number::Signed)
        return (nearest(static_cast<double>(value) * (largest - 1), largest - 1) + 1) ^ (largest / 2 + 1);
    return nearest(static_cast<double>(value) * largest, largest);
}

/// `second` picks the second pixel of a pair.
Floats decodePixel(const Layout& layout, const std::uint8_t* stored, bool second) {
    Floats pixel{};
    for (std::size_t i = 0; i < 4; ++i)
        pixel[i] = layout.channels[i].bits != 0 ? valueOf(layout.channels[i], stored)
                   : i == 3                     ? 1
                                                : absentColour(layout);
    if (layout.isGrey())
        pixel[1] = pixel[2] = pixel[0];
    if (layout.packing == Packing::SharedExponent) {
        for (std::size_t i = 0; i < 3; ++i)
            pixel[i] = std::ldexp(static_cast<float>(bitsOf(layout.channels[i], stored)), (stored[3] >> 3) - 24);
    } else if (layout.packing == Packing::Pairs && second) {
        pixel[1] = valueOf(layout.channels[1], stored + 2);
    } else if (layout.packing == Packing::UnitNormal) {
        const float u = pixel[0] * 2 - 1, v = pixel[1] * 2 - 1;
        pixel[2] = (std::sqrt(std::max(0.0F, 1 - u * u - v * v)) + 1) / 2;
    } else if (layout.packing == Packing::Palette) {
        const Floats colour = floatsOf(layout.palette[stored[0]]);
        pixel = {colour[0], colour[1], colour[2], layout.channels[3].bits != 0 ? pixel[3] : colour[3]};
    }
    if (layout.alpha == Alpha::Ignored)
        pixel[3] = 1;
    for (std::size_t i = 0; i < 3 && layout.alpha == Alpha::Premultiplied && pixel[3] > 0; ++i)
        pixel[i] /= pixel[3];
    return pixel;
}

/// Set for the layouts that the quick decoder of masks can read.
std::optional<std::array<std::uint32_t, 4>> masksOf(const Layout& layout) {
    if (layout.packing != Packing::Plain || layout.precision() != Precision::Byte)
        return std::nullopt;
    std::array<std::uint32_t, 4> masks{};
    for (std::size_t i = 0; i < 4; ++i) {
        const Channel& channel = layout.channels[i < 3 && layout.isGrey() ? 0 : i];
        if (channel.number != Number::Unsigned)
            return std::nullopt;
        masks[i] = largestOf(channel) << channel.shift;
    }
    return masks;
}

void straightenAlpha(Alpha alpha, Image& image) {
    if (alpha == Alpha::Ignored)
        image.makeOpaque();
    else if (alpha == Alpha::Premultiplied)
        std::ranges::transform(image.pixels(), image.pixels().begin(), unpremultiplied);
    else if (alpha == Alpha::HoldsRed)
        for (Rgba& pixel : image.pixels())
            pixel = {pixel.a, pixel.g, pixel.b, 255};
}

StoredValue::Channel storedChannel(char letter, const Channel& channel, std::uint32_t code) {
    StoredValue::Channel stored = StoredValue::whole(letter, code, channel.bits);
    if (channel.number == Number::Signed && code > largestOf(channel) / 2)
        stored.value -= largestOf(channel) + 1.0;
    stored.isFloat = channel.number == Number::Float;
    if (stored.isFloat)
        stored.value = channel.bits == 32 ? std::bit_cast<float>(code) : fromSmallFloat(code, channel.bits);
    return stored;
}

/// Of the pixel at that place in a block.
std::array<std::uint32_t, 4> codesInBlock(const Layout& layout, const std::uint8_t* stored, std::size_t place) {
    std::array<std::uint32_t, 4> codes{};
    if (layout.precision() == Precision::Float) {
        const FloatBlock block = decodeBc6(stored, layout.blocks == BlockFormat::Bc6Signed);
        for (std::size_t c = 0; c < 3; ++c)
            codes[c] = toSmallFloat(block[4 * place + c], 16);
        return codes;
    }
    const Rgba pixel = decodeBlock(*layout.blocks, stored)[place];
    codes = {layout.alpha == Alpha::HoldsRed ? pixel.a : pixel.r, pixel.g, pixel.b, pixel.a};
    if (layout.blocks == BlockFormat::Bc4Signed || layout.blocks == BlockFormat::Bc5Signed)
        for (std::uint32_t& code : codes)
            code ^= 0x80;
    return codes;
}

} // namespace

StoredValue readStoredValue(const ByteSource& source, const Layout& layout, const StoredLevel& level, Point at) {
    const Size cell = layout.cell();
    const Bytes stored = source.read(level.offset + level.pitch * (at.y / cell.height) +
                                         std::uint64_t{1} * (at.x / cell.width) * layout.cellBytes,
                                     layout.cellBytes);
    if (layout.packing == Packing::Palette) {
        Rgba colour = layout.palette[stored[0]];
        colour.a = unitToByte(decodePixel(layout, stored.data(), false)[3]);
        return StoredValue::of(colour, true, stored[0]);
    }
    StoredValue value;
    const auto inBlock =
        layout.blocks ? codesInBlock(layout, stored.data(), at.y % 4 * 4 + at.x % 4) : std::array<std::uint32_t, 4>();
    for (std::size_t c = 0; c < (layout.alpha == Alpha::HoldsRed ? 3 : 4); ++c) {
        Channel channel = layout.channels[c];
        if (channel.bits == 0)
            continue;
        const bool isSecondGreen = layout.packing == Packing::Pairs && c == 1 && at.x % 2 == 1;
        if (layout.blocks) {
            const bool isSigned = layout.blocks == BlockFormat::Bc4Signed || layout.blocks == BlockFormat::Bc5Signed;
            channel = layout.precision() == Precision::Float
                          ? Channel{0, 16, Number::Float}
                          : Channel{0, 8, isSigned ? Number::Signed : Number::Unsigned};
        }
        value.channels.push_back(storedChannel(
            "RGBA"[c], channel, layout.blocks ? inBlock[c] : bitsOf(channel, stored.data() + (isSecondGreen ? 2 : 0))));
        if (layout.packing == Packing::SharedExponent) {
            value.channels.back().value = decodePixel(layout, stored.data(), false)[c];
            value.channels.back().isFloat = true;
        }
    }
    return value;
}

Image readPixels(const ByteSource& source, const Layout& layout, const StoredLevel& level, const Rect& area) {
    const auto masks = masksOf(layout);
    if (layout.blocks || masks) {
        Image image = layout.blocks ? readBlocks(source, level.offset, level.pitch, *layout.blocks, area)
                                    : readRows(source, {level.offset, level.pitch, layout.cellBytes}, area,
                                               maskDecoder(layout.cellBytes, *masks));
        straightenAlpha(layout.alpha, image);
        return image;
    }
    // In bands, since floats take four times the room.
    constexpr int rows = 64;
    Image image(area.size());
    for (int y = 0; y < area.height; y += rows) {
        const Rect band{area.x, area.y + y, area.width, std::min(rows, area.height - y)};
        image.paste(imageFromFloats(band.size(), readFloatPixels(source, layout, level, band)), {0, y});
    }
    return image;
}

std::vector<float> readFloatPixels(const ByteSource& source, const Layout& layout, const StoredLevel& level,
                                   const Rect& area) {
    requireFitsInMemory(area.size());
    std::vector<float> values(area.size().area() * 4);
    const auto place = [&](int x, int y) {
        return &values[(std::size_t{1} * (y - area.y) * area.width + x - area.x) * 4];
    };
    const int firstColumn = area.x / layout.cell().width;
    const std::uint64_t skipped = std::uint64_t{1} * firstColumn * layout.cellBytes;
    Bytes row(layout.rowBytes(area.right()) - skipped);
    FloatBlock block{};
    forEachCell(area, layout.cell(), [&](int column, int rowIndex, const Rect& cell) {
        if (column == firstColumn)
            source.read(level.offset + level.pitch * rowIndex + skipped, row);
        const std::uint8_t* stored = &row[std::size_t{1} * (column - firstColumn) * layout.cellBytes];
        if (layout.blocks)
            block = decodeBc6(stored, layout.blocks == BlockFormat::Bc6Signed);
        else
            for (std::ptrdiff_t i = 0; i < cell.width; ++i)
                std::ranges::copy(decodePixel(layout, stored, i == 1), block.begin() + 4 * i);
        const Rect part = cell.intersection(area);
        for (int y = part.y; y < part.bottom(); ++y)
            std::copy_n(&block[std::size_t{4} * ((y - cell.y) * 4 + part.x - cell.x)], 4 * part.width,
                        place(part.x, y));
    });
    return values;
}

float absentColour(const Layout& layout) {
    return layout.channels[0].number == Number::Signed ? 0.5F : 0;
}

bool hasChannelsFor(const Layout& layout, Rgba pixel) {
    if (pixel.a != 255 && !layout.hasAlpha())
        return false;
    if (layout.isGrey())
        return pixel.r == pixel.g && pixel.r == pixel.b;
    const auto fits = [&](std::size_t i, std::uint8_t value) {
        return layout.channels[i].bits != 0 || value == unitToByte(absentColour(layout));
    };
    return fits(0, pixel.r) && fits(1, pixel.g) && fits(2, pixel.b);
}

void encodePixel(const Layout& layout, Floats pixel, std::uint8_t* stored) {
    std::array<std::uint32_t, 4> words{};
    for (std::size_t i = 0; i < 4; ++i) {
        const Channel& channel = layout.channels[i];
        const float value = i < 3 && layout.alpha == Alpha::Premultiplied ? pixel[i] * pixel[3] : pixel[i];
        if (channel.bits != 0)
            words[channel.shift / 32] |= bitsFor(channel, value) << channel.shift % 32;
    }
    std::memcpy(stored, words.data(), layout.cellBytes);
}

Bytes encodeCells(const Layout& layout, std::vector<Block> cells, bool fast) {
    for (Block& pixels : cells) {
        if (layout.alpha == Alpha::Premultiplied)
            std::ranges::transform(pixels, pixels.begin(), premultiplied);
        else if (layout.alpha == Alpha::HoldsRed)
            for (Rgba& pixel : pixels)
                pixel = {0, pixel.g, pixel.b, pixel.r};
    }
    return encodeBlocks(*layout.blocks, cells, fast);
}

} // namespace tessera::dds
