#include "core/image/codecs/dds_game_limits.h"

#include <algorithm>

namespace tessera::dds {
namespace {

/// A layout that Direct3D 9's loader knows by its masks. The flags must be exactly these.
struct MaskedLayout {
    std::uint32_t flags;
    std::uint32_t bits;
    std::array<std::uint32_t, 4> masks;
};

constexpr MaskedLayout maskedLayouts[]{
    {isRgb, 8, {0xE0, 0x1C, 3}},
    {isRgb | hasAlpha, 16, {0xE0, 0x1C, 3, 0xFF00}},
    {isRgb, 16, {0xF00, 0xF0, 0xF}},
    {isRgb | hasAlpha, 16, {0xF00, 0xF0, 0xF, 0xF000}},
    {isRgb, 16, {0x7C00, 0x3E0, 0x1F}},
    {isRgb | hasAlpha, 16, {0x7C00, 0x3E0, 0x1F, 0x8000}},
    {isRgb, 16, {0xF800, 0x7E0, 0x1F}},
    {isRgb, 24, {0xFF0000, 0xFF00, 0xFF}},
    {isRgb, 32, {0xFF0000, 0xFF00, 0xFF}},
    {isRgb | hasAlpha, 32, {0xFF0000, 0xFF00, 0xFF, 0xFF000000}},
    {isRgb, 32, {0xFF, 0xFF00, 0xFF0000}},
    {isRgb | hasAlpha, 32, {0xFF, 0xFF00, 0xFF0000, 0xFF000000}},
    {isRgb | hasAlpha, 32, {0x3FF, 0xFFC00, 0x3FF00000, 0xC0000000}},
    {isRgb | hasAlpha, 32, {0x3FF00000, 0xFFC00, 0x3FF, 0xC0000000}},
    {isRgb, 32, {0xFFFF, 0xFFFF0000}},
    {isLuminance, 8, {0xFF}},
    {isLuminance, 16, {0xFFFF}},
    {isLuminance | hasAlpha, 8, {0xF, 0, 0, 0xF0}},
    {isLuminance | hasAlpha, 8, {0xFF, 0, 0, 0xFF00}},
    {isLuminance | hasAlpha, 16, {0xFF, 0, 0, 0xFF00}},
    {alphaOnly, 8, {0, 0, 0, 0xFF}},
    {hasPalette, 8, {}},
    {hasPalette | hasAlpha, 16, {0, 0, 0, 0xFF00}},
    {isBump, 16, {0xFF, 0xFF00}},
    {isBump, 32, {0xFFFF, 0xFFFF0000}},
    {isBump, 32, {0xFF, 0xFF00, 0xFF0000, 0xFF000000}},
    {isBump | hasAlpha, 32, {0x3FF00000, 0xFFC00, 0x3FF, 0xC0000000}},
    {isBumpAndLuminance, 32, {0xFF, 0xFF00, 0xFF0000}},
};

bool knowsMasks(Declaration declared) {
    // It does not look at the masks that the flags give no meaning.
    auto& masks = declared.masks;
    if ((declared.flags & (hasAlpha | alphaOnly | isBump)) == 0)
        masks[3] = 0;
    if (declared.flags & (isLuminance | alphaOnly | hasPalette))
        masks[1] = masks[2] = 0;
    if (declared.flags & (alphaOnly | hasPalette))
        masks[0] = 0;
    return std::ranges::any_of(maskedLayouts, [&](const MaskedLayout& known) {
        return known.flags == declared.flags && known.bits == declared.bits && known.masks == masks;
    });
}

bool knowsCode(std::uint32_t code) {
    // Of the D3DFORMAT numbers, it takes only those that masks cannot describe.
    const std::array names{"DXT1", "DXT2", "DXT3", "DXT4", "DXT5", "RGBG", "GRGB"};
    return std::ranges::count(names, code, fourCc) > 0 || code == 36 || (code >= 110 && code <= 117);
}

/// What it is that Direct3D 9 cannot load. Empty when it can.
std::string refusedKind(const Header& header) {
    const Declaration& declared = header.declared;
    const Layout& layout = header.layout;
    if (layout.blocks > BlockFormat::Bc3 || layout.alpha == Alpha::HoldsRed)
        return layout.name();
    if (declared.isDx10())
        return "a DDS with the DX10 header";
    if ((declared.flags & hasFourCc) != 0 ? !knowsCode(declared.code) : !knowsMasks(declared))
        return fmt::format("\"{}\" as this header describes it", layout.name());
    if (header.irregularities.hasWrongFormatSize)
        return "a DDS whose pixel format gives another size than 32";
    if (!header.faces.empty() && (header.faces.size() < 6 || header.irregularities.listsNoFaces))
        return "a cube map that does not list all six faces";
    if (header.irregularities.isShort && header.levels == header.declaredLevels)
        return "a DDS that is shorter than its header says";
    return {};
}

} // namespace

Problems problemsOf(const Header& header) {
    Problems found;
    if (header.levels < header.declaredLevels)
        found.push_back({Severity::Warning, "cut-off-mips",
                         fmt::format("the file holds only {} of its {} mip levels, so Direct3D refuses it",
                                     header.levels, header.declaredLevels)});
    if (header.layout.blocks && (header.size.width % 4 != 0 || header.size.height % 4 != 0))
        found.push_back({Severity::Warning, "game-limit",
                         fmt::format("Direct3D wants the sides of a block-compressed texture to be "
                                     "multiples of 4, and {}x{} is not",
                                     header.size.width, header.size.height)});
    if (const std::string kind = refusedKind(header); !kind.empty()) {
        found.push_back(direct3d9Problem("cannot load " + kind));
        if (header.layout.blocks && header.surfaces == 1 && header.faces.empty())
            found.back().remedy = Remedy{Remedy::Kind::SetOption, "dds-format", {"dxt5"}};
    } else if (header.irregularities.hasWrongDepthFlag)
        found.push_back(direct3d9Problem(header.isVolume
                                             ? "sees only the first slice of a volume without the depth flag"
                                             : "takes a cube map with the depth flag for a volume"));
    return found;
}

} // namespace tessera::dds
