#pragma once

#include "core/archive/entry.h"
#include "core/io/error.h"

namespace tessera::zbd {

/// RGB565.
using Colour = std::uint16_t;
using Palette = std::vector<Colour>;
using PalettePtr = std::shared_ptr<const Palette>;
constexpr std::size_t fullPalette = 256;

Rgba expand(Colour colour);
Colour reduce(Rgba pixel);
/// The stored colours of these pixels.
Bytes reduceAll(const Image& image);
/// Sixteen colours to a row.
Image paletteImage(const Palette& palette);
constexpr Size paletteImageSize{16, 16};

enum class Alpha { None, Simple, Full };
constexpr std::array<const char*, 3> alphaNames{"none", "simple", "full"};

namespace flag {
constexpr std::uint32_t always = 1, hasAlpha = 2, noAlpha = 4, fullAlpha = 8, globalPalette = 0x10;
constexpr std::uint32_t imageLoaded = 0x20, alphaLoaded = 0x40, paletteLoaded = 0x80;
/// Those that follow from how the pixels are stored.
constexpr std::uint32_t ofEncoding = 0x1F;
constexpr std::uint32_t known = 0xFF;
} // namespace flag

/// The bits of the field that mech3ax calls "stretch".
struct AddressFlag {
    const char* key;
    const char* label;
    std::uint16_t bit;
};
constexpr std::array<AddressFlag, 3> addressFlags{
    {{"clamp_u", "Clamp U", 1}, {"clamp_v", "Clamp V", 2}, {"additive", "Additive", 4}}};

struct Texture final : Entry {
    std::uint32_t flags = flag::always | flag::imageLoaded;
    std::uint32_t unknown = 0;
    std::uint16_t paletteCount = 0;
    std::uint16_t stretch = 0;
    /// -1 for none.
    std::int32_t globalIndex = -1;
    PalettePtr globalPalette;
    /// What follows the header: pixels, then full alpha, then a local palette. Null when damaged.
    ByteSourcePtr data;
    std::optional<Error> damage;

    Alpha alpha() const;
    bool isIndexed() const { return paletteCount > 0; }
    bool hasLocalPalette() const { return isIndexed() && globalIndex < 0; }
    /// "none", "local" or "global:N".
    std::string paletteMode() const;
    std::uint64_t dataBytes() const;

    void requireSound() const;
    /// The colours in use, local or global.
    Palette palette() const;
    Bytes indices() const;
    /// With `keyed` off, index 0 keeps its colour, as mech3ax exports it.
    Image decode(const Rect& area, bool keyed = true) const;

    TileSourcePtr picture() const override;
    Properties properties() const override;
    Settings settings() const override;
    std::vector<View> otherViews() const override;
};

inline const Texture& textureOf(const EntryPtr& entry) {
    return static_cast<const Texture&>(*entry);
}

} // namespace tessera::zbd
