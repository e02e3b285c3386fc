#include "core/image/texture/conversion.h"

#include "core/image/texture/dds_planning.h"
#include "core/image/texture/losses.h"
#include "core/io/error.h"
#include "core/io/text.h"

namespace tessera {
namespace {

/// Scaled and bled at the source's own precision, when the pixels are first asked for.
class Adjusted final : public TileSource {
public:
    Adjusted(TileSourcePtr source, const TextureOptions& options)
        : TileSource(options.box.value_or(source->size())), source_(std::move(source)), options_(options) {}

    bool hasAlpha() const override { return source_->hasAlpha() || size() != source_->size(); }
    bool isSrgb() const override { return source_->isSrgb(); }
    Precision precision() const override { return source_->precision(); }

    std::vector<float> readFloats(int level, const Rect& area, const Progress& progress) const override {
        if (precision() == Precision::Byte)
            return TileSource::readFloats(level, area, progress);
        const FloatImage part = floats(progress).cropped(area);
        return {part.values().begin(), part.values().end()};
    }

private:
    template <typename Pixels>
    Pixels adjusted(Pixels image, AlphaUse use) const {
        const bool isMask = options_.maskAlpha || (use == AlphaUse::Mask && !options_.isCutOut);
        if (options_.bleeds && isMask)
            fail(ErrorKind::Refused, "its alpha is a mask, so spreading edge colour would paint over its picture");
        if (image.size() != size())
            image = fitted(image, size(), isMask);
        return options_.bleeds ? bled(std::move(image)) : image;
    }

    const FloatImage& floats(const Progress& progress) const {
        return floats_.get([&] {
            FloatImage image = source_->readPrecisely(0, source_->bounds(), progress);
            const AlphaUse use = alphaUseOf(image.toBytes());
            return adjusted(std::move(image), use);
        });
    }

    Image decode(int, const Rect& area, const Progress& progress) const override {
        if (precision() != Precision::Byte)
            return floats(progress).cropped(area).toBytes();
        const auto whole = [&] {
            Image image = source_->readAll(progress);
            const AlphaUse use = alphaUseOf(image);
            return adjusted(std::move(image), use);
        };
        // A caller that reads the whole picture holds on to it, so it is not cached here.
        return area == bounds() ? whole() : bytes_.get(whole).cropped(area);
    }

    TileSourcePtr source_;
    TextureOptions options_;
    Lazy<Image> bytes_;
    Lazy<FloatImage> floats_;
};

bool isOpaqueThroughout(const Texture& texture, const Progress& progress) {
    bool isOpaque = true;
    for (const TileSourcePtr& surface : texture.surfaces)
        for (int level = 0; isOpaque && surface->hasAlpha() && level < surface->levelCount(); ++level)
            surface->forEachBand(level, surface->bounds(level), bandRows(surface->size().width), progress,
                                 [&](const Image& band) { isOpaque &= band.isOpaque(); });
    return isOpaque;
}

/// An option that would change no pixel leaves a file as it is.
Texture withOptionsApplied(Texture texture, TextureOptions options, bool mayKeepFile, const Progress& progress) {
    if ((options.isOpaque || options.bleeds) && mayKeepFile && isOpaqueThroughout(texture, progress))
        options.isOpaque = options.bleeds = false;
    const bool isScaled = options.box && options.box != texture.first()->size();
    for (TileSourcePtr& surface : texture.surfaces) {
        if (options.isOpaque)
            surface = withoutAlpha(surface);
        if (isScaled || options.bleeds)
            surface = std::make_shared<Adjusted>(surface, options);
    }
    texture.isWholeFile &= !options.isOpaque && !options.bleeds && !isScaled;
    return texture;
}

/// Whether the texture's own file is all that the options and the target ask for.
bool isReadyAsItIs(const Texture& texture, const TextureOptions& options, const TextureTarget& target) {
    if (!texture.isWholeFile || texture.file->codec() != target.codec || !target.surfaces.empty())
        return false;
    const DdsFilePtr dds = texture.dds();
    if (!dds)
        return true;
    const ImageFilePtr& old = target.replaced;
    const bool fillsOnePlace = old && old->surfaceCount() > 1 && dds->surfaceCount() == 1 && old->size() == dds->size();
    return !fillsOnePlace && !options.encoding && !options.isCutOut && !(options.dropsMips && dds->header().levels > 1);
}

bool hasMask(const ImageFile& old, const TextureOptions& options, const TextureTarget& target,
             const Progress& progress) {
    try {
        // The original DDS is gone after an export, so only the manifest knows this.
        return target.isExportedAgain ? options.maskAlpha : alphaUseOf(old, progress) == AlphaUse::Mask;
    } catch (const Error&) {
        // A damaged file can still be replaced.
        progress.throwIfCancelled();
        return false;
    }
}

} // namespace

Conversion::Conversion(const Texture& texture, const TextureOptions& options, const TextureTarget& target,
                       const Progress& progress)
    : codec_(target.codec), replaced_(target.replaced) {
    const bool mayKeepFile = texture.isWholeFile && texture.file->codec() == target.codec && !target.isPlain;
    const Texture wanted = withOptionsApplied(texture, options, mayKeepFile, progress);
    const ImageFilePtr old = target.replaced && target.replaced->codec() == codec_ ? target.replaced : nullptr;
    picture_ = wanted.first();
    if (old)
        knownProblems_ = old->problems();
    if (old && !options.isOpaque && hasMask(*old, options, target, progress) &&
        alphaUseOf(*picture_, progress) == AlphaUse::Opaque)
        losses_.push_back(warningOf("the old file's alpha is a mask, which is lost, since the new picture is opaque"));

    if (mayKeepFile && isReadyAsItIs(wanted, options, target)) {
        untouched_ = wanted.file->bytes();
        if (old)
            addReplacementLosses(losses_, *old, *wanted.file);
        return;
    }
    if (codec_ == Codec::Dds && !target.isPlain) {
        plan_ = planDds(wanted, options, target, losses_, progress);
        // Several faces may report the same loss.
        std::ranges::sort(losses_, {}, &Problem::message);
        const auto isSame = [](const Problem& a, const Problem& b) { return a.message == b.message; };
        losses_.erase(std::unique(losses_.begin(), losses_.end(), isSame), losses_.end());
        if (texture.dds() && picture_->levelCount() < texture.first()->levelCount() && plan_->header.levels > 1)
            losses_.push_back(warningOf("its mips are made anew"));
        const dds::Header& header = plan_->header;
        if (header.declared.isDx10() && !header.faces.empty() && header.faces.size() < 6)
            losses_.push_back(
                warningOf("a cube map in this encoding should have six faces; other programs may see only one"));
        return;
    }

    const Precision held = !codec_                ? target.precision
                           : codec_ == Codec::Dds ? Precision::Float
                           : codec_ == Codec::Png ? Precision::Word
                                                  : Precision::Byte;
    addShapeLosses(losses_, texture);
    addPrecisionLoss(losses_, picture_->precision(), held, codec_ ? upperAscii(codecName(*codec_)) : "this format");
    if (codec_ == Codec::Dds && texture.dds() && texture.file->isLossy())
        losses_.push_back(
            warningOf(fmt::format("it is {}, and is written uncompressed", texture.dds()->header().layout.name())));
    if (codec_ == Codec::Dds && picture_->isSrgb() && texture.dds())
        losses_.push_back(warningOf("it loses its mark as sRGB"));
    model_ = old ? old : mayKeepFile ? texture.file : nullptr;
    if (model_ && model_->isPremultiplied())
        losses_.push_back(warningOf("the file's alpha is premultiplied, and is written straight"));
    if (old && picture_->precision() < old->precision())
        losses_.push_back(warningOf("the old file has more bits a channel than the new picture"));
}

Problems Conversion::problems() const {
    Problems all = untouched_ ? openImage(untouched_)->problems() : plan_ ? dds::problemsOf(plan_->header) : Problems();
    std::erase_if(all, [&](const Problem& problem) {
        return std::ranges::count(knownProblems_, problem.message, &Problem::message) > 0;
    });
    return all;
}

void Conversion::write(Sink& sink, Progress& progress) const {
    if (untouched_) {
        sink.copy(*untouched_, progress);
        progress.advance(picture_->size().area());
    } else if (plan_) {
        dds::write(*plan_, sink, progress);
    } else if (model_) {
        model_->rewrite(*picture_, sink, progress);
    } else {
        const ImageOutput output{picture_.get(), &sink, codec_.value()};
        writeImages({&output, 1}, progress);
    }
}

} // namespace tessera
