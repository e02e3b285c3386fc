#include "core/image/texture/adjusting.h"

#include "core/image/colour_space.h"
#include "core/io/error.h"

namespace tessera {
namespace {

int halvingsOf(Size size, const TextureOptions& options) {
    const auto longerSide = [&](int level) { return std::max(size.atLevel(level).width, size.atLevel(level).height); };
    int count = options.isHalved && longerSide(0) > 1 ? 1 : 0;
    while (options.maxSide && longerSide(count) > *options.maxSide)
        ++count;
    return count;
}

/// Scaled and bled at the source's own precision, when the pixels are first asked for.
class Adjusted final : public TileSource {
public:
    /// `space` is Plain where nothing is known.
    Adjusted(TileSourcePtr source, const TextureOptions& options, std::optional<AlphaUse> alphaUse, ColourSpace space)
        : TileSource(sizeFor(source->size(), options)), source_(std::move(source)), options_(options),
          alphaUse_(alphaUse), space_(space) {}

    static Size sizeFor(Size size, const TextureOptions& options) {
        return options.box.value_or(size.atLevel(halvingsOf(size, options)));
    }

    bool hasAlpha() const override { return source_->hasAlpha() || (options_.box && size() != source_->size()); }
    bool isSrgb() const override { return source_->isSrgb(); }
    Precision precision() const override { return source_->precision(); }

    std::vector<float> readFloats(int level, const Rect& area, const Progress& progress) const override {
        if (precision() == Precision::Byte)
            return TileSource::readFloats(level, area, progress);
        const FloatImage part = floats(progress).cropped(area);
        return {part.values().begin(), part.values().end()};
    }

private:
    FloatImage scaled(FloatImage image, bool isMask, ColourSpace space) const {
        return resampledIn(space, std::move(image),
                           [&](const FloatImage& each) { return fitted(each, size(), isMask); });
    }

    Image scaled(const Image& image, bool isMask, ColourSpace space) const {
        return space == ColourSpace::Plain ? fitted(image, size(), isMask)
                                           : scaled(FloatImage(image), isMask, space).toBytes();
    }

    /// `bytes` are the same pixels.
    template <typename Pixels>
    Pixels changed(Pixels image, const Image& bytes) const {
        const bool isMask = options_.maskAlpha ||
                            (!options_.isCutOut && (alphaUse_ ? *alphaUse_ : alphaUseOf(bytes)) == AlphaUse::Mask);
        if (options_.bleeds && isMask)
            fail(ErrorKind::Refused, "its alpha is a mask, so spreading edge colour would paint over its picture");
        const ColourSpace space = space_ == ColourSpace::Plain && isNormalMap(bytes) ? ColourSpace::Normals : space_;
        while (image.size() != size())
            image = options_.box ? scaled(image, isMask, space) : halved(image, isMask, space);
        return options_.bleeds ? bled(std::move(image)) : image;
    }

    const FloatImage& floats(const Progress& progress) const {
        return floats_.get([&] {
            const FloatImage image = source_->readPrecisely(0, source_->bounds(), progress);
            return changed(image, image.toBytes());
        });
    }

    Image decode(int, const Rect& area, const Progress& progress) const override {
        if (precision() != Precision::Byte)
            return floats(progress).cropped(area).toBytes();
        const auto whole = [&] {
            const Image image = source_->readAll(progress);
            return changed(image, image);
        };
        // A caller that reads the whole picture holds on to it, so it is not cached here.
        return area == bounds() ? whole() : bytes_.get(whole).cropped(area);
    }

    TileSourcePtr source_;
    TextureOptions options_;
    std::optional<AlphaUse> alphaUse_;
    ColourSpace space_;
    Lazy<Image> bytes_;
    Lazy<FloatImage> floats_;
};

/// A DDS that has the smaller size among its mips loses nothing more by taking those. Null for any other.
DdsFilePtr withoutLargestMips(const Texture& texture, int count) {
    const DdsFilePtr file = texture.isWholeFile ? texture.dds() : nullptr;
    if (!file || count == 0 || count >= file->levelCount() || file->header().paddedPitch != 0)
        return nullptr;
    const dds::Header& old = file->header();
    dds::Header header = dds::newHeader(old.size.atLevel(count), old.levels - count, old.declared);
    header.surfaces = old.surfaces;
    header.faces = old.faces;
    std::vector<ByteSourcePtr> parts{memorySource(dds::headerBytes(header))};
    for (int surface = 0; surface < old.surfaces; ++surface)
        parts.push_back(
            slice(file->bytes(), old.level(surface, count).offset, old.chainBytes(old.levels) - old.chainBytes(count)));
    return openDds(concatenate(std::move(parts), file->bytes()->name()));
}

template <typename Pixels>
Pixels merged(Pixels colours, const Pixels& alphas, bool takesBrightness) {
    const Pixels source = resized(alphas, colours.size(), true);
    for (std::size_t i = 0; i < source.pixels().size(); ++i) {
        const auto& from = source.pixels()[i];
        if constexpr (std::is_same_v<Pixels, Image>)
            colours.pixels()[i].a = takesBrightness ? (from.r + from.g + from.b + 1) / 3 : from.a;
        else
            colours.pixels()[i][3] = takesBrightness ? from[0] + (from[1] + from[2] - 2 * from[0]) / 3 : from[3];
    }
    return colours;
}

} // namespace

bool isOpaqueThroughout(const Texture& texture, const Progress& progress) {
    bool isOpaque = true;
    for (const TileSourcePtr& surface : texture.surfaces)
        for (int level = 0; isOpaque && surface->hasAlpha() && level < surface->levelCount(); ++level)
            surface->forEachBand(level, surface->bounds(level), bandRows(surface->size().width), progress,
                                 [&](const Image& band) { isOpaque &= band.isOpaque(); });
    return isOpaque;
}

Texture adjusted(Texture texture, TextureOptions options, const TextureTarget& target, bool mayKeepFile,
                 const Progress& progress) {
    if ((options.isOpaque || options.bleeds) && mayKeepFile && isOpaqueThroughout(texture, progress))
        options.isOpaque = options.bleeds = false;
    if (const DdsFilePtr smaller = withoutLargestMips(texture, halvingsOf(texture.first()->size(), options))) {
        const std::optional<AlphaUse> alphaUse = texture.alphaUse;
        texture = Texture(smaller);
        texture.alphaUse = alphaUse;
        options.isHalved = false;
    }
    const bool isScaled = Adjusted::sizeFor(texture.first()->size(), options) != texture.first()->size();
    const bool isSrgb = texture.first()->isSrgb() || (target.replaced && target.replaced->isSrgb());
    const ColourSpace space = isSrgb                                  ? ColourSpace::Srgb
                              : target.role == TextureRole::NormalMap ? ColourSpace::Normals
                                                                      : ColourSpace::Plain;
    for (TileSourcePtr& surface : texture.surfaces) {
        if (options.isOpaque)
            surface = withoutAlpha(surface);
        if (isScaled || options.bleeds)
            surface = std::make_shared<Adjusted>(surface, options, texture.alphaUse, space);
    }
    texture.isWholeFile &= !options.isOpaque && !options.bleeds && !isScaled;
    return texture;
}

Texture withPartKept(Texture texture, Kept kept, const std::vector<TileSourcePtr>& old, const Progress& progress) {
    for (std::size_t i = 0; i < texture.surfaces.size(); ++i) {
        const TileSourcePtr own = texture.surfaces[i];
        const TileSourcePtr& other = old[i < old.size() ? i : 0];
        const TileSource &colours = *(kept == Kept::Colour ? other : own),
                         &alphas = *(kept == Kept::Colour ? own : other);
        // The precision of the colours says what has changed in them.
        texture.surfaces[i] =
            colours.precision() == Precision::Byte
                ? pictureOf(merged(colours.readAll(progress), alphas.readAll(progress), kept == Kept::Colour))
                : pictureOf(merged(colours.readPrecisely(0, colours.bounds(), progress),
                                   alphas.readPrecisely(0, alphas.bounds(), progress), kept == Kept::Colour),
                            colours.precision());
    }
    texture.isWholeFile = false;
    return texture;
}

} // namespace tessera
