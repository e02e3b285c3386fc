#include "core/image/codecs/dds_layout.h"

#include "core/image/codecs/raw_rows.h"
#include "core/io/error.h"
#include "core/io/text.h"

namespace tessera::dds {
namespace {

struct KnownLayout {
    /// From the lowest bits up. RGBA are unsigned, UVWQ the same channels signed, and rgba the same as floats.
    /// X is no channel.
    std::string_view channels;
    /// Integers are read like the normalised numbers of their size, and sRGB like the rest: as stored.
    std::array<std::uint32_t, 4> dxgi{};
    /// D3DFORMAT numbers and FourCCs.
    std::array<std::uint32_t, 2> legacy{};
    std::optional<BlockFormat> blocks;
    Packing packing = Packing::Plain;
    Alpha alpha = Alpha::Straight;
};

constexpr std::uint32_t dxgiFloatRgba = 2;
constexpr std::uint32_t dxgiExtendedRange = 89;
constexpr std::uint32_t dxgiBc7 = 98;
constexpr std::uint32_t dxgiBc7Srgb = 99;

constexpr KnownLayout knownLayouts[]{
    {"R8G8B8A8", {70, 71, 72}, {fourCc("DXT1")}, BlockFormat::Bc1},
    {"R8G8B8A8", {73, 74, 75}, {fourCc("DXT3")}, BlockFormat::Bc2},
    {"R8G8B8A8", {76, 77, 78}, {fourCc("DXT5")}, BlockFormat::Bc3},
    {"R8G8B8A8", {}, {fourCc("DXT2")}, BlockFormat::Bc2, Packing::Plain, Alpha::Premultiplied},
    {"R8G8B8A8", {}, {fourCc("DXT4")}, BlockFormat::Bc3, Packing::Plain, Alpha::Premultiplied},
    {"R8G8B8", {}, {fourCc("RXGB")}, BlockFormat::Bc3, Packing::Plain, Alpha::HoldsRed},
    {"R8", {79, 80}, {fourCc("ATI1"), fourCc("BC4U")}, BlockFormat::Bc4},
    {"U8", {81}, {fourCc("BC4S")}, BlockFormat::Bc4Signed},
    {"R8G8", {82, 83}, {fourCc("ATI2"), fourCc("BC5U")}, BlockFormat::Bc5},
    {"U8V8", {84}, {fourCc("BC5S")}, BlockFormat::Bc5Signed},
    {"r16g16b16", {94, 95}, {fourCc("BC6H")}, BlockFormat::Bc6},
    {"r16g16b16", {96}, {}, BlockFormat::Bc6Signed},
    {"R8G8B8A8", {97, 98, 99}, {fourCc("BC7L"), fourCc({"BC7\0", 4})}, BlockFormat::Bc7},

    {"B8G8R8A8", {87, 90, 91}, {21}},
    {"B8G8R8X8", {88, 92, 93}, {22}},
    {"B8G8R8", {}, {20}},
    {"R8G8B8A8", {27, 28, 29, 30}, {32}},
    {"R8G8B8X8", {}, {33}},
    {"R8G8", {48, 49, 50}},
    {"R8A8", {}, {51}},
    {"R8", {60, 61, 62}, {50}},
    {"A8", {65}, {28}},
    {"B5G6R5", {85}, {23}},
    {"B5G5R5A1", {86}, {25}},
    {"B5G5R5X1", {}, {24}},
    {"B4G4R4A4", {115}, {26}},
    {"B4G4R4X4", {}, {30}},
    {"A4B4G4R4", {191}},
    {"B2G3R3", {}, {27}},
    {"B2G3R3A8", {}, {29}},
    {"R4A4", {}, {52}},
    {"R10G10B10A2", {23, 24, 25, dxgiExtendedRange}, {31}},
    {"B10G10R10A2", {}, {35}},
    {"R16G16B16A16", {11, 12}, {36}},
    {"R16G16", {35, 36}, {34}},
    {"R16", {56, 57}, {81}},
    {"R32G32B32A32", {3}},
    {"R32G32B32", {7}},
    {"R32G32", {17}},
    {"R32", {42}},

    {"U8V8W8Q8", {31, 32}, {63}},
    {"U8V8", {51, 52}, {60}},
    {"U8", {63, 64}},
    {"U5V5B6", {}, {61}},
    {"U8V8B8X8", {}, {62}},
    {"U10V10W10A2", {}, {67}},
    {"U16V16W16Q16", {13, 14}, {110}},
    {"U16V16", {37, 38}, {64}},
    {"U16", {58, 59}},
    {"U32V32W32Q32", {4}},
    {"U32V32W32", {8}},
    {"U32V32", {18}},
    {"U32", {43}},

    {"r32g32b32a32", {dxgiFloatRgba}, {116}},
    {"r32g32b32", {6}},
    {"r32g32", {16}, {115}},
    {"r32", {41}, {114}},
    {"r16g16b16a16", {10}, {113}},
    {"r16g16", {34}, {112}},
    {"r16", {54}, {111}},
    {"r11g11b10", {26}},

    {"R9G9B9X5", {67}, {}, {}, Packing::SharedExponent},
    {"R8G8B8X8", {68}, {fourCc("RGBG")}, {}, Packing::Pairs},
    {"G8R8X8B8", {69}, {fourCc("GRGB")}, {}, Packing::Pairs},
    {"R8", {}, {41}, {}, Packing::Palette},
    {"R8A8", {}, {40}, {}, Packing::Palette},
    {"U8V8", {}, {117}, {}, Packing::UnitNormal},
};

/// Runs of DXGI formats that are not read: the first number, what they are, and their names.
struct RefusedRun {
    std::uint32_t first;
    std::string_view kind;
    std::string_view names;
};

constexpr std::string_view typeless = "typeless", depthBuffer = "depth", video = "video";
constexpr RefusedRun refusedDxgi[]{
    {1, typeless, "R32G32B32A32"},
    {5, typeless, "R32G32B32"},
    {9, typeless, "R16G16B16A16"},
    {15, typeless, "R32G32"},
    {19, depthBuffer, "R32G8X24 D32_S8X24 R32_X8X24 X32_G8X24"},
    {33, typeless, "R16G16"},
    {39, typeless, "R32"},
    {40, depthBuffer, "D32"},
    {44, depthBuffer, "R24G8 D24_S8 R24_X8 X24_G8"},
    {53, typeless, "R16"},
    {55, depthBuffer, "D16"},
    {66, "one-bit", "R1"},
    {100, video, "AYUV Y410 Y416 NV12 P010 P016 420_OPAQUE YUY2 Y210 Y216 NV11 AI44 IA44 P8 A8P8"},
    {130, video, "P208 V208 V408"},
};
constexpr RefusedRun refusedLegacy[]{
    {70, depthBuffer, "D16_LOCKABLE D32"},
    {73, depthBuffer, "D15S1"},
    {75, depthBuffer, "D24S8"},
    {77, depthBuffer, "D24X8"},
    {79, depthBuffer, "D24X4S4 D16"},
    {82, depthBuffer, "D32F_LOCKABLE D24FS8"},
    {fourCc("UYVY"), video, "UYVY"},
    {fourCc("YUY2"), video, "YUY2"},
};

[[noreturn]] void refuseFormat(std::uint32_t code, bool isDxgi) {
    for (const RefusedRun& run : isDxgi ? std::span<const RefusedRun>(refusedDxgi) : refusedLegacy) {
        std::uint32_t number = run.first;
        for (std::size_t at = 0; at < run.names.size(); ++number) {
            const std::string_view name = run.names.substr(at, run.names.find(' ', at) - at);
            if (number == code)
                fail(ErrorKind::Unsupported, "the {} format {} is not supported", run.kind, name);
            at += name.size() + 1;
        }
    }
    const std::string_view letters(reinterpret_cast<const char*>(&code), 4);
    if (isDxgi && code >= 133 && code <= 187)
        fail(ErrorKind::Unsupported, "ASTC compression (DXGI format {}) is not supported", code);
    fail(ErrorKind::Unsupported, "{} format {} is not supported", isDxgi ? "DXGI" : "DDS",
         !isDxgi && isPrintableAscii(letters) ? std::string(letters) : std::to_string(code));
}

/// Four for each Number but the last.
constexpr std::string_view channelLetters = "RGBAUVWQrgba";

Layout expanded(const KnownLayout& known) {
    Layout layout{known.blocks, known.packing, 0, {}, known.alpha};
    int shift = 0;
    for (std::size_t at = 0; at < known.channels.size();) {
        const std::size_t letter = channelLetters.find(known.channels[at++]);
        int bits = 0;
        for (; at < known.channels.size() && known.channels[at] <= '9'; ++at)
            bits = bits * 10 + known.channels[at] - '0';
        if (letter != std::string_view::npos)
            layout.channels[letter % 4] = {shift, bits, static_cast<Number>(letter / 4)};
        shift += bits;
    }
    layout.cellBytes = known.blocks ? blockBytes(*known.blocks) : shift / 8;
    return layout;
}

Layout layoutOfCode(std::uint32_t code, bool isDxgi) {
    for (const KnownLayout& known : knownLayouts)
        if (code != 0 && (isDxgi ? std::ranges::count(known.dxgi, code) : std::ranges::count(known.legacy, code)) > 0)
            return expanded(known);
    refuseFormat(code, isDxgi);
}

Layout layoutOfDx10(const Declaration& declared) {
    constexpr std::uint32_t premultipliedMode = 2, opaqueMode = 3;
    Layout layout = layoutOfCode(declared.dxgi, true);
    for (int i = 0; i < 3 && declared.dxgi == dxgiExtendedRange; ++i)
        layout.channels[i].number = Number::ExtendedRange;
    if (layout.hasAlpha() && declared.alphaMode == premultipliedMode)
        layout.alpha = Alpha::Premultiplied;
    else if (declared.alphaMode == opaqueMode)
        layout.alpha = Alpha::Ignored;
    return layout;
}

/// Mends the masks of grey pictures, which writers get wrong in several ways.
void mendGrey(Declaration& declared) {
    auto& masks = declared.masks;
    const bool alpha = (declared.flags & hasAlpha) != 0;
    if (declared.bits == 8 && alpha && masks[0] == 0xFF && masks[3] == 0xFF00)
        declared.bits = 16;
    if (declared.bits <= 16 && (masks[0] == 0 || masks[0] >> declared.bits != 0))
        masks = {alpha || declared.bits == 8 ? 0xFFU : 0xFFFFU, 0, 0, declared.bits == 16 ? 0xFF00U : 0};
    masks[1] = masks[2] = 0;
}

Layout layoutOfMasks(Declaration declared) {
    const std::uint32_t flags = declared.flags;
    if (flags & isYuv)
        fail(ErrorKind::Unsupported, "the video format YUV is not supported");
    if ((flags & hasPalette) && (declared.bits == 8 || declared.bits == 16))
        return layoutOfCode(declared.bits == 8 ? 41 : 40, false);
    if ((flags & (isRgb | isLuminance | alphaOnly | isBump | isBumpAndLuminance)) == 0 || declared.bits == 0 ||
        declared.bits > 32 || declared.bits % 8 != 0)
        fail(ErrorKind::Unsupported, "a DDS of {} bits with pixel flags 0x{:X} is not supported", declared.bits, flags);
    auto& masks = declared.masks;
    if ((flags & isLuminance) || (masks[0] != 0 && masks[0] == masks[1] && masks[0] == masks[2]))
        mendGrey(declared);
    const auto liesOutside = [&](std::uint64_t mask) { return mask >> declared.bits != 0; };
    if ((flags & (hasAlpha | alphaOnly | isBump)) == 0 || liesOutside(masks[3]))
        masks[3] = 0;
    if ((flags & (alphaOnly | isRgb | isLuminance)) == alphaOnly)
        masks[0] = masks[1] = masks[2] = 0;
    if (masks == decltype(declared.masks){} || std::ranges::any_of(masks, liesOutside))
        fail(ErrorKind::Damaged, "the channel masks do not describe a pixel of {} bits", declared.bits);
    const int signedChannels = flags & isBumpAndLuminance ? 2 : (flags & isBump) == 0 ? 0 : flags & hasAlpha ? 3 : 4;
    Layout layout{.cellBytes = static_cast<int>(declared.bits / 8)};
    for (int i = 0; i < 4; ++i) {
        requireGapless(masks[i]);
        const int bits = std::popcount(masks[i]);
        if (bits != 0)
            layout.channels[i] = {std::countr_zero(masks[i]), bits,
                                  i < signedChannels && bits > 1 ? Number::Signed : Number::Unsigned};
    }
    return layout;
}

} // namespace

bool Layout::hasAlpha() const {
    return alpha != Alpha::Ignored && (channels[3].bits != 0 || packing == Packing::Palette);
}

Precision Layout::precision() const {
    const int widest = std::ranges::max(channels, {}, &Channel::bits).bits;
    if (channels[0].number >= Number::Float || packing == Packing::SharedExponent || widest > 16)
        return Precision::Float;
    return widest > 8 ? Precision::Word : Precision::Byte;
}

std::string Layout::name() const {
    const std::string_view note = alpha == Alpha::Premultiplied ? ", premultiplied"
                                  : alpha == Alpha::HoldsRed    ? ", red in alpha"
                                                                : "";
    if (blocks && alpha == Alpha::Premultiplied && (blocks == BlockFormat::Bc2 || blocks == BlockFormat::Bc3))
        return fmt::format("{}{}", blocks == BlockFormat::Bc2 ? "BC2 (DXT2)" : "BC3 (DXT4)", note);
    if (blocks)
        return fmt::format("{}{}", blockFormatName(*blocks), note);
    const int bits = cellBytes * 8 / cell().width;
    if (packing != Packing::Plain) {
        constexpr std::array kinds{"", "RGB with a shared exponent", "RGB in pairs", "palette", "normals"};
        return fmt::format("{}-bit {}", bits, kinds[static_cast<std::size_t>(packing)]);
    }
    const auto isByte = [](const Channel& channel) { return channel.bits == 8 && channel.number == Number::Unsigned; };
    if (std::all_of(channels.begin(), channels.begin() + 3, isByte))
        return fmt::format("{}-bit, uncompressed{}", bits, note);
    if (channels[0].number == Number::Float && channels[0].bits >= 16)
        return fmt::format("{}-bit float {}{}", channels[0].bits,
                           std::string_view("RGBA").substr(0, bits / channels[0].bits), note);
    std::string parts;
    for (int shift = 0; shift < bits; ++shift)
        for (std::size_t i = 0; i < 4; ++i)
            if (const Channel& channel = channels[i]; channel.bits != 0 && channel.shift == shift)
                parts +=
                    fmt::format("{}{}", channelLetters[channel.number == Number::Signed ? i + 4 : i], channel.bits);
    if (isGrey() && channels[0].number == Number::Unsigned)
        parts = hasAlpha() ? "grey and alpha" : "grey";
    return fmt::format("{}-bit {}{}{}", bits, channels[0].number == Number::Float ? "float " : "", parts, note);
}

Layout layoutOf(const Declaration& declared) {
    if (declared.isDx10())
        return layoutOfDx10(declared);
    return (declared.flags & hasFourCc) != 0 && declared.code != 0 ? layoutOfCode(declared.code, false)
                                                                   : layoutOfMasks(declared);
}

bool Declaration::isSrgb() const {
    return isDx10() && std::ranges::count(std::array{29U, 72U, 75U, 78U, 91U, 93U, dxgiBc7Srgb}, dxgi) > 0;
}

Declaration declarationFor(std::optional<BlockFormat> blocks, bool floats, bool isSrgb) {
    if (blocks == BlockFormat::Bc7)
        return {.flags = hasFourCc, .code = fourCc("DX10"), .dxgi = isSrgb ? dxgiBc7Srgb : dxgiBc7};
    if (!blocks)
        return floats ? Declaration{.flags = hasFourCc, .code = fourCc("DX10"), .dxgi = dxgiFloatRgba}
                      : Declaration{isRgb | hasAlpha, 0, 32, bgraMasks};
    if (!canEncode(*blocks))
        fail(ErrorKind::Unsupported, "{} cannot be written", blockFormatName(*blocks));
    return {hasFourCc, std::ranges::find(knownLayouts, blocks, &KnownLayout::blocks)->legacy[0]};
}

Declaration inDx10Header(const Declaration& declared) {
    if (declared.isDx10())
        return declared;
    const Layout layout = layoutOf(declared);
    for (const KnownLayout& known : knownLayouts) {
        const Layout other = expanded(known);
        // Of a run of numbers, the first is typeless.
        const std::uint32_t code = known.blocks || known.dxgi[0] == 27 ? known.dxgi[1] : known.dxgi[0];
        if (code != 0 && other.blocks == layout.blocks && other.channels == layout.channels &&
            other.alpha == layout.alpha)
            return {.flags = hasFourCc, .code = fourCc("DX10"), .dxgi = code};
    }
    fail(ErrorKind::Unsupported, "an array cannot be stored as {}", layout.name());
}

} // namespace tessera::dds
