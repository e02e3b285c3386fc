#include "core/formats/zbd/texture.h"

#include "core/image/codecs/raw_rows.h"
#include "core/image/stored_value.h"

namespace tessera::zbd {
namespace {

// Both round to the nearest. They work on whole words and without division, so that loops over them vectorise.
std::uint32_t expandToWord(std::uint32_t colour) {
    const std::uint32_t redBlue = (colour >> 11 | (colour & 31) << 16) * 527 + 0x00170017;
    const std::uint32_t green = (colour >> 5 & 63) * 259 + 33;
    return (redBlue >> 6 & 0x00FF00FF) | (green << 2 & 0xFF00) | 0xFF000000;
}

Colour reduceWord(std::uint32_t word) {
    // In 16 bits, which every vector unit can multiply.
    const auto low = static_cast<std::uint16_t>(word);
    const auto high = static_cast<std::uint16_t>(word >> 16);
    const auto red = static_cast<std::uint16_t>((low & 0xFF) * 249 + 1014);
    const auto green = static_cast<std::uint16_t>((low >> 8) * 253 + 505);
    const auto blue = static_cast<std::uint16_t>((high & 0xFF) * 249 + 1014);
    return static_cast<Colour>((red & 0xF800) | (green >> 5 & 0x07E0) | blue >> 11);
}

/// With `keyed`, the colour 0 is clear.
template <bool keyed>
void expandRow(const std::uint8_t* stored, Rgba* pixels, int count) {
    auto* out = reinterpret_cast<std::uint8_t*>(pixels);
    for (std::ptrdiff_t x = 0; x < count; ++x) {
        const auto colour = load<Colour>(stored + 2 * x);
        store(out + 4 * x, keyed && colour == 0 ? 0 : expandToWord(colour));
    }
}

class TexturePicture final : public TileSource, public StoredPixels {
public:
    TexturePicture(const Texture& texture, bool keyed) : TileSource(texture.size), texture_(texture), keyed_(keyed) {
        texture.requireSound();
    }

    bool hasAlpha() const override {
        return texture_.alpha() == Alpha::Full ||
               (texture_.alpha() == Alpha::Simple && (keyed_ || !texture_.isIndexed()));
    }

    std::optional<StoredValue> storedValue(int, Point at, const Progress& progress) const override {
        const Rgba pixel = read(0, Rect::at(at, {1, 1}), progress).at(0, 0);
        const std::uint64_t place = std::uint64_t{1} * at.y * size().width + at.x;
        StoredValue value;
        if (texture_.isIndexed())
            value.paletteIndex = texture_.data->read(place, 1)[0];
        const Colour colour = value.paletteIndex ? texture_.palette()[*value.paletteIndex]
                                                 : load<Colour>(texture_.data->read(2 * place, 2).data());
        value.channels = {StoredValue::whole('R', colour >> 11, 5), StoredValue::whole('G', colour >> 5 & 63, 6),
                          StoredValue::whole('B', colour & 31, 5)};
        if (texture_.alpha() == Alpha::Full)
            value.channels.push_back(StoredValue::whole('A', pixel.a, 8));
        return value;
    }

    std::pair<std::string, std::uint64_t> storage() const override {
        const std::string colours = texture_.isIndexed() ? "palette, " + texture_.paletteMode() : "RGB565";
        return {colours + (texture_.alpha() == Alpha::None
                               ? ""
                               : fmt::format(", {} alpha", alphaNames[static_cast<std::size_t>(texture_.alpha())])),
                texture_.dataBytes()};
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
    return std::bit_cast<Rgba>(expandToWord(colour));
}

Colour reduce(Rgba pixel) {
    return reduceWord(std::bit_cast<std::uint32_t>(pixel));
}

Bytes reduceAll(const Image& image) {
    const ByteView pixels = image.bytes();
    Bytes colours(pixels.size() / 2);
    std::uint8_t* out = colours.data();
    for (std::size_t i = 0; i < pixels.size() / 4; ++i)
        store(out + 2 * i, reduceWord(load<std::uint32_t>(&pixels[4 * i])));
    return colours;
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
    const RowDecoder fromColours = simple ? expandRow<true> : expandRow<false>;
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
