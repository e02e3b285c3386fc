#include "core/formats/zbd/texture.h"

#include "core/image/codecs/raw_rows.h"

namespace tessera::zbd {
namespace {

template <unsigned max>
constexpr auto expansions = [] {
    std::array<std::uint8_t, max + 1> table{};
    for (unsigned value = 0; value <= max; ++value)
        table[value] = expandTo8Bits(value, max);
    return table;
}();

class TexturePicture final : public TileSource {
public:
    TexturePicture(const Texture& texture, bool keyed) : TileSource(texture.size), texture_(texture), keyed_(keyed) {
        texture.requireSound();
    }

    bool hasAlpha() const override {
        return texture_.alpha() == Alpha::Full ||
               (texture_.alpha() == Alpha::Simple && (keyed_ || !texture_.isIndexed()));
    }

private:
    Image decode(int, const Rect& area, const Progress&) const override { return texture_.decode(area, keyed_); }

    Texture texture_;
    bool keyed_;
};

TileSourcePtr doubled(const Texture& texture) {
    const int shiftX = texture.stretch & 1;
    const int shiftY = texture.stretch >> 1 & 1;
    const Image stored = texture.picture()->readAll();
    Image image({stored.width() << shiftX, stored.height() << shiftY});
    forEachCell(image.bounds(), {1, 1},
                [&](int x, int y, const Rect&) { image.at(x, y) = stored.at(x >> shiftX, y >> shiftY); });
    return pictureOf(std::move(image));
}

} // namespace

Rgba expand(Colour colour) {
    return {expansions<31>[colour >> 11], expansions<63>[colour >> 5 & 63], expansions<31>[colour & 31], 255};
}

Colour reduce(Rgba pixel) {
    const auto scaled = [](int value, int max) { return (value * max + 127) / 255; };
    return static_cast<Colour>(scaled(pixel.r, 31) << 11 | scaled(pixel.g, 63) << 5 | scaled(pixel.b, 31));
}

Image paletteImage(const Palette& palette) {
    Image image(paletteImageSize);
    std::ranges::transform(palette, image.pixels().begin(), expand);
    return image;
}

Alpha Texture::alpha() const {
    return flags & flag::noAlpha     ? Alpha::None
           : flags & flag::fullAlpha ? Alpha::Full
           : flags & flag::hasAlpha  ? Alpha::Simple
                                     : Alpha::None;
}

std::string Texture::paletteMode() const {
    return !isIndexed() ? "none" : globalIndex < 0 ? "local" : fmt::format("global:{}", globalIndex);
}

std::uint64_t Texture::dataBytes() const {
    return size.area() * ((isIndexed() ? 1 : 2) + (alpha() == Alpha::Full ? 1 : 0)) +
           (hasLocalPalette() ? 2 * paletteCount : 0);
}

void Texture::requireSound() const {
    if (damage)
        throw Error(*damage);
}

Palette Texture::palette() const {
    requireSound();
    Palette colours(paletteCount);
    if (hasLocalPalette())
        data->read(data->size() - 2 * colours.size(),
                   {reinterpret_cast<std::uint8_t*>(colours.data()), 2 * colours.size()});
    else if (isIndexed())
        std::copy_n(globalPalette->begin(), paletteCount, colours.begin());
    return colours;
}

Bytes Texture::indices() const {
    requireSound();
    return isIndexed() ? data->read(0, size.area()) : Bytes();
}

Image Texture::decode(const Rect& area, bool keyed) const {
    const Image colours = paletteImage(palette());
    const bool simple = alpha() == Alpha::Simple;
    const RowDecoder fromIndices = [&](const std::uint8_t* stored, Rgba* pixels, int count) {
        for (int x = 0; x < count; ++x) {
            if (stored[x] >= paletteCount)
                inFile(data->name(), [&] {
                    fail(ErrorKind::Damaged, "a pixel uses colour {}, but the palette has only {}", stored[x],
                         paletteCount);
                });
            pixels[x] = colours.pixels()[stored[x]];
            pixels[x].a = simple && keyed && stored[x] == 0 ? 0 : 255;
        }
    };
    const RowDecoder fromColours = [simple](const std::uint8_t* stored, Rgba* pixels, int count) {
        for (int x = 0; x < count; ++x, stored += 2)
            pixels[x] = simple && load<Colour>(stored) == 0 ? Rgba{} : expand(load<Colour>(stored));
    };
    const std::uint64_t width = size.width;
    const int pixelBytes = isIndexed() ? 1 : 2;
    Image image = readRows(*data, {0, width * pixelBytes, pixelBytes}, area, isIndexed() ? fromIndices : fromColours);
    if (alpha() == Alpha::Full) {
        const Bytes plane = data->read(size.area() * pixelBytes + width * area.y, width * area.height);
        for (int y = 0; y < area.height; ++y)
            for (int x = 0; x < area.width; ++x)
                image.at(x, y).a = plane[width * y + area.x + x];
    }
    return image;
}

TileSourcePtr Texture::picture() const {
    return std::make_shared<TexturePicture>(*this, true);
}

Properties Texture::properties() const {
    if (damage)
        return {{"damage", "Damage", damage->what()}};
    Properties all{
        {"alpha", "Alpha", alphaNames[static_cast<std::size_t>(alpha())], true, {alphaNames.begin(), alphaNames.end()}},
        {"palette", "Palette", paletteMode(), true},
        numberProperty("palette_colours", "Palette colours", paletteCount)};
    for (const AddressFlag& address : addressFlags)
        all.push_back({address.key, address.label, (stretch & address.bit) != 0, true});
    all.push_back(numberProperty("stretch", "Address bits", stretch));
    all.push_back(numberProperty("flags", "Flag bits", flags));
    return all;
}

Settings Texture::settings() const {
    Settings all;
    if (isIndexed())
        all["palette"] = paletteMode();
    if (alpha() != Alpha::None)
        all["alpha mode"] = alphaNames[static_cast<std::size_t>(alpha())];
    if (stretch != 0)
        all["address bits"] = std::to_string(stretch);
    const std::uint32_t usual =
        flag::imageLoaded | (alpha() == Alpha::Full ? flag::alphaLoaded : 0) | (isIndexed() ? flag::paletteLoaded : 0);
    if (const std::uint32_t others = flags & ~flag::ofEncoding; others != usual || unknown != 0)
        all["flags"] = fmt::format("{:X} {:X}", others, unknown);
    return all;
}

std::vector<View> Texture::otherViews() const {
    std::vector<View> views;
    if (isIndexed())
        views.push_back({"palette", "Palette", [self = *this] { return pictureOf(paletteImage(self.palette())); }});
    if (stretch & 3)
        views.push_back({"doubled", "Doubled, as older tools show it", [self = *this] { return doubled(self); }});
    if (isIndexed() && alpha() == Alpha::Simple)
        views.push_back({exchangeView, "Opaque, as mech3ax exports it",
                         [self = *this] { return std::make_shared<TexturePicture>(self, false); }});
    return views;
}

} // namespace tessera::zbd
