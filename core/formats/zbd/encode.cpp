#include "core/formats/zbd/encode.h"

#include "core/image/quantise.h"

#include <utility>

namespace tessera::zbd {
namespace {

constexpr std::size_t colourCount = 65536;

/// With simple alpha, 0x0000 means transparent, so opaque black takes the nearest other colour.
Colour avoidingBlack(Rgba pixel) {
    constexpr std::array<Colour, 3> darkest{0x0020, 0x0001, 0x0800};
    const Colour colour = reduce(pixel);
    return colour != 0
               ? colour
               : darkest[nearestColour(std::array{expand(darkest[0]), expand(darkest[1]), expand(darkest[2])}, pixel)];
}

class Encoder {
public:
    Encoder(const Image& image, const Encoding& encoding)
        : image_(image), encoding_(encoding), keyed_(encoding.alpha == Alpha::Simple) {}

    Bytes colours() const {
        if (!keyed_ && !encoding_.dither)
            return reduceAll(image_);
        if (!encoding_.dither)
            return withKey(reduceAll(image_));
        Bytes data(image_.pixels().size() * sizeof(Colour));
        std::uint8_t* out = data.data();
        mapColours(image_, encoding_.dither, [&](Rgba pixel) {
            const Colour colour = isClear(pixel) ? 0 : storable(pixel);
            store(std::exchange(out, out + sizeof(Colour)), colour);
            return isClear(pixel) ? pixel : expand(colour);
        });
        return data;
    }

    /// Nothing unless the palette has every colour.
    std::optional<Bytes> exactIndices(const Palette& palette) const {
        if (palette.empty())
            return std::nullopt;
        const std::size_t first = keyed_ ? 1 : 0;
        const auto gives = [&](std::uint8_t index, Rgba pixel) {
            return isClear(pixel) ? index == 0
                                  : index >= first && index < palette.size() && palette[index] == reduce(pixel);
        };
        if (std::ranges::equal(encoding_.indices, image_.pixels(), gives))
            return encoding_.indices;
        std::vector<std::int16_t> indexOf(colourCount, -1);
        for (std::size_t i = palette.size(); i-- > first;)
            indexOf[palette[i]] = static_cast<std::int16_t>(i);
        Bytes indices;
        for (const Rgba pixel : image_.pixels()) {
            const int index = isClear(pixel) ? 0 : indexOf[reduce(pixel)];
            if (index < 0)
                return std::nullopt;
            indices.push_back(static_cast<std::uint8_t>(index));
        }
        return indices;
    }

    Palette newPalette() const {
        std::vector<std::uint64_t> counts(colourCount);
        // Colour that cannot be seen gets a place only if there is room, so it weighs next to nothing.
        for (const Rgba pixel : image_.pixels())
            if (!isClear(pixel))
                counts[storable(pixel)] += encoding_.alpha == Alpha::Full ? 1 + pixel.a : 1;
        std::vector<ColourCount> used;
        for (std::size_t colour = 0; colour < colourCount; ++colour)
            if (counts[colour] > 0)
                used.push_back({expand(static_cast<Colour>(colour)), counts[colour]});
        Palette palette(keyed_ ? 1 : 0);
        for (const Rgba colour : choosePalette(std::move(used), fullPalette - palette.size()))
            palette.push_back(storable(colour));
        std::ranges::sort(palette);
        palette.erase(std::unique(palette.begin(), palette.end()), palette.end());
        return palette;
    }

    Bytes nearestIndices(const Palette& palette) const {
        std::vector<Rgba> colours(palette.size());
        std::ranges::transform(palette, colours.begin(), expand);
        std::vector<std::int16_t> known(colourCount, -1);
        Bytes indices;
        mapColours(image_, encoding_.dither, [&](Rgba pixel) {
            std::int16_t& index = known[reduce(pixel)];
            if (index < 0 && !isClear(pixel))
                index = static_cast<std::int16_t>(
                    nearestColour(colours, expand(reduce(pixel)), keyed_ && colours.size() > 1 ? 1 : 0));
            indices.push_back(isClear(pixel) ? 0 : static_cast<std::uint8_t>(index));
            return isClear(pixel) ? pixel : colours[index];
        });
        return indices;
    }

private:
    Bytes withKey(Bytes colours) const {
        std::uint8_t* out = colours.data();
        for (const Rgba pixel : image_.pixels()) {
            if (isClear(pixel))
                store(out, Colour{0});
            else if (load<Colour>(out) == 0)
                store(out, avoidingBlack(pixel));
            out += sizeof(Colour);
        }
        return colours;
    }

    bool isClear(Rgba pixel) const { return keyed_ && pixel.a < 128; }
    Colour storable(Rgba pixel) const { return keyed_ ? avoidingBlack(pixel) : reduce(pixel); }

    const Image& image_;
    const Encoding& encoding_;
    bool keyed_;
};

} // namespace

Alpha alphaNeededBy(const Image& image) {
    if (image.isOpaque())
        return Alpha::None;
    return std::ranges::all_of(image.pixels(), [](Rgba pixel) { return pixel.a == 0 || pixel.a == 255; })
               ? Alpha::Simple
               : Alpha::Full;
}

bool clearKeyColour(Image& image, const Encoding& encoding) {
    if (encoding.alpha != Alpha::Simple || encoding.palette.empty() || !image.isOpaque())
        return false;
    // Where the key's colour repeats in the palette, only the indices can tell the two apart.
    const bool indicesHold = std::ranges::equal(encoding.indices, image.pixels(), [&](std::uint8_t index, Rgba pixel) {
        return index < encoding.palette.size() && encoding.palette[index] == reduce(pixel);
    });
    for (std::size_t i = 0; i < image.pixels().size(); ++i)
        if (Rgba& pixel = image.pixels()[i];
            indicesHold ? encoding.indices[i] == 0 : reduce(pixel) == encoding.palette[0])
            pixel.a = 0;
    return !image.isOpaque();
}

void encodeInto(Texture& texture, const Image& image, const Encoding& encoding, Stash& stash) {
    if (std::max(image.width(), image.height()) > 0xFFFF)
        fail(ErrorKind::OverLimit, "a ZBD image is limited to 65535 pixels a side");
    const Encoder encoder(image, encoding);
    const bool global = encoding.indexed && encoding.globalIndex >= 0;
    Palette palette = encoding.indexed ? encoding.palette : Palette();
    Bytes data;
    if (!encoding.indexed) {
        data = encoder.colours();
    } else if (auto exact = encoder.exactIndices(palette)) {
        data = std::move(*exact);
    } else {
        palette = global ? *encoding.globalPalette : encoder.newPalette();
        data = encoder.nearestIndices(palette);
    }
    if (encoding.alpha == Alpha::Full) {
        data.resize(data.size() + image.pixels().size());
        std::ranges::transform(image.pixels(), data.end() - std::ssize(image.pixels()), &Rgba::a);
    }
    for (const Colour colour : global ? Palette() : palette)
        append<Colour>(data, colour);

    constexpr std::array alphaFlags{flag::noAlpha, flag::hasAlpha, flag::hasAlpha | flag::fullAlpha};
    texture.flags &= ~(flag::noAlpha | flag::hasAlpha | flag::fullAlpha | flag::globalPalette);
    texture.flags |=
        flag::always | alphaFlags[static_cast<std::size_t>(encoding.alpha)] | (global ? flag::globalPalette : 0);
    texture.size = image.size();
    texture.paletteCount = static_cast<std::uint16_t>(palette.size());
    texture.globalIndex = global ? encoding.globalIndex : -1;
    texture.globalPalette = global ? encoding.globalPalette : nullptr;
    texture.data = stash.put(std::move(data));
    texture.damage.reset();
}

} // namespace tessera::zbd
