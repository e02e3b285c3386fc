#pragma once

#include "core/image/codecs/block_compression.h"
#include "core/image/tile_source.h"

/// How a DDS stores its pixels.
namespace tessera::dds {

constexpr std::uint32_t fourCc(std::string_view code) {
    return code[0] | code[1] << 8 | code[2] << 16 | code[3] << 24;
}

constexpr std::uint32_t hasAlpha = 1, alphaOnly = 2, hasFourCc = 4, hasPalette = 0x20, isRgb = 0x40, isYuv = 0x200,
                        isLuminance = 0x20000, isBumpAndLuminance = 0x40000, isBump = 0x80000;

/// What a header says of the pixels, as it says it.
struct Declaration {
    std::uint32_t flags = 0;
    std::uint32_t code = 0;
    std::uint32_t bits = 0;
    std::array<std::uint32_t, 4> masks{};
    /// These two come from the DX10 header.
    std::uint32_t dxgi = 0;
    std::uint32_t alphaMode = 0;

    bool operator==(const Declaration&) const = default;
    bool isSrgb() const;
    bool isDx10() const { return (flags & hasFourCc) != 0 && code == fourCc("DX10"); }
};

enum class Number { Unsigned, Signed, Float, ExtendedRange };

struct Channel {
    int shift = 0;
    /// 0 when the channel is not stored.
    int bits = 0;
    Number number = Number::Unsigned;

    bool operator==(const Channel&) const = default;
};

enum class Packing {
    Plain,
    /// Five bits above the channels scale them all.
    SharedExponent,
    /// Two pixels share red and blue. The second green lies 16 bits above the first.
    Pairs,
    /// The first channel is an index.
    Palette,
    /// The third channel is what gives a normal the length 1.
    UnitNormal,
};

enum class Alpha { Straight, Premultiplied, Ignored, HoldsRed };

struct Layout {
    std::optional<BlockFormat> blocks;
    Packing packing = Packing::Plain;
    /// Of one block, pair or pixel.
    int cellBytes = 0;
    /// R, G, B, A. Of blocks, they say only what a decoded pixel holds.
    std::array<Channel, 4> channels{};
    Alpha alpha = Alpha::Straight;
    std::vector<Rgba> palette;

    Size cell() const { return blocks ? Size{4, 4} : Size{packing == Packing::Pairs ? 2 : 1, 1}; }
    std::uint64_t rowBytes(int width) const { return std::uint64_t{1} * divideUp(width, cell().width) * cellBytes; }
    /// A lone channel shows as grey.
    bool isGrey() const { return channels[0].bits != 0 && channels[1].bits == 0 && channels[2].bits == 0; }
    bool hasTwoChannels() const { return packing == Packing::Plain && channels[1].bits != 0 && channels[2].bits == 0; }
    bool hasAlpha() const;
    Precision precision() const;
    bool isWritable() const { return blocks ? canEncode(*blocks) : packing == Packing::Plain; }
    /// Whether the same bytes mean the same pixels in both.
    bool isStoredLike(const Layout& other) const {
        return std::tie(blocks, packing, cellBytes, channels, alpha) ==
               std::tie(other.blocks, other.packing, other.cellBytes, other.channels, other.alpha);
    }
    /// Such as "BC3 (DXT5)" or "16-bit B5G6R5".
    std::string name() const;
};

/// Throws, naming the format, when it is not one that can be read. The palette is left to be filled in.
Layout layoutOf(const Declaration& declared);

/// For a new file: those blocks, else four floats, else 32-bit BGRA. Only BC7 needs the DX10 header, and so only BC7
/// keeps a mark as sRGB.
Declaration declarationFor(std::optional<BlockFormat> blocks, bool floats, bool isSrgb = false);

/// The same layout in the words of the DX10 header. Throws when it has none for it.
Declaration inDx10Header(const Declaration& declared);

} // namespace tessera::dds
