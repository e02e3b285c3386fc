#include "core/image/texture/conversion.h"

#include "core/image/texture/adjusting.h"
#include "core/image/texture/dds_planning.h"
#include "core/image/texture/losses.h"
#include "core/io/error.h"
#include "core/io/text.h"

namespace tessera {
namespace {

/// Whether the texture's own file is all that the options and the target ask for.
bool isReadyAsItIs(const Texture& texture, const TextureOptions& options, const TextureTarget& target) {
    if (!texture.isWholeFile || texture.file->codec() != target.codec || !target.surfaces.empty())
        return false;
    // What a PNG is stored as matters to nobody.
    if (options.keepsEncoding && target.codec != Codec::Png)
        return false;
    const DdsFilePtr dds = texture.dds();
    if (!dds)
        return true;
    const ImageFilePtr& old = target.replaced;
    const bool fillsOnePlace = old && old->surfaceCount() > 1 && dds->surfaceCount() == 1 && old->size() == dds->size();
    const int levels = dds->header().levels;
    const bool changesMips = options.dropsMips ? levels > 1 : options.addsMips && levels < dds->size().fullLevelCount();
    return !fillsOnePlace && !options.encoding && !options.isCutOut && !changesMips;
}

bool hasMask(const ImageFile& old, const TextureOptions& options, const TextureTarget& target,
             const Progress& progress) {
    try {
        // The original DDS is gone after an export, so only the manifest knows this.
        return target.isExportedAgain ? options.maskAlpha
                                      : alphaUseFor(target.role, alphaUseOf(old, progress)) == AlphaUse::Mask;
    } catch (const Error&) {
        // A damaged file can still be replaced.
        progress.throwIfCancelled();
        return false;
    }
}

/// For each of the texture's surfaces, the picture that it replaces. Empty when it is new.
std::vector<TileSourcePtr> picturesReplaced(const TextureTarget& target) {
    if (target.replacedPixels)
        return {target.replacedPixels()};
    std::vector<TileSourcePtr> old;
    for (int i = 0; target.replaced && !target.isExportedAgain && i < target.replaced->surfaceCount(); ++i)
        if (target.surfaces.empty() || std::ranges::binary_search(target.surfaces, i))
            old.push_back(target.replaced->surface(i));
    return old;
}

TextureOptions::Encoding fittingEncoding(const Texture& texture, const Progress& progress) {
    // DXT would give such a file channels that it does not mean.
    if (const DdsFilePtr own = texture.dds();
        own && (own->blockFormat() == BlockFormat::Bc4 || own->blockFormat() == BlockFormat::Bc5))
        return {own->blockFormat()};
    if (texture.first()->size().width % 4 != 0 || texture.first()->size().height % 4 != 0)
        return {};
    return {isOpaqueThroughout(texture, progress) ? BlockFormat::Bc1 : BlockFormat::Bc3};
}

} // namespace

Conversion::Conversion(const Texture& texture, const TextureOptions& given, const TextureTarget& target,
                       const Progress& progress)
    : codec_(target.codec), replaced_(target.replaced) {
    const bool mayKeepFile = texture.isWholeFile && texture.file->codec() == target.codec && !target.isPlain;
    const ImageFilePtr old = target.replaced && target.replaced->codec() == codec_ ? target.replaced : nullptr;
    if (old)
        knownProblems_ = old->problems();
    TextureOptions options = given;
    Texture wanted = texture;
    const bool hadMask = old && !options.isOpaque && hasMask(*old, options, target, progress);
    // A picture that takes the place of one with a mask has a mask too.
    if (!wanted.alphaUse && (hadMask || target.role != TextureRole::Unknown)) {
        const bool isOpaque = isOpaqueThroughout(texture, progress);
        replacesMask_ = hadMask && isOpaque;
        if (!isOpaque)
            wanted.alphaUse = takesAlphaAsTransparency(target.role) ? AlphaUse::Transparency : AlphaUse::Mask;
    }
    if (replacesMask_ && options.keepsMask && options.kept == Kept::Nothing)
        options.kept = Kept::Alpha;
    const std::vector<TileSourcePtr> before =
        options.kept == Kept::Nothing ? std::vector<TileSourcePtr>() : picturesReplaced(target);
    if (before.empty() && options.kept == Kept::Colour)
        fail(ErrorKind::Refused, "it replaces no picture whose alpha it could become");
    if (before.empty() && options.kept == Kept::Alpha) {
        options.kept = Kept::Nothing;
        losses_.push_back(warningOf("it replaces no picture, so there is no alpha to keep"));
    }
    if (replacesMask_ && options.kept == Kept::Nothing)
        losses_.push_back(warningOf(
            "the old file's alpha is a mask, which is lost, since the new picture is opaque",
            target.isExportedAgain ? std::nullopt : std::optional(Remedy{Remedy::Kind::SetOption, "keep-alpha"})));

    // Colour that is about to get another alpha must not be weighted by its own.
    options.isOpaque |= options.kept != Kept::Nothing;
    wanted = adjusted(std::move(wanted), options, target, mayKeepFile, progress);
    if (options.kept != Kept::Nothing) {
        wanted = withPartKept(std::move(wanted), options.kept, before, progress);
        wanted.alphaUse.reset();
        if (hadMask || target.role != TextureRole::Unknown)
            wanted.alphaUse = takesAlphaAsTransparency(target.role) ? AlphaUse::Transparency : AlphaUse::Mask;
    }
    if (codec_ == Codec::Dds && options.encoding && options.encoding->isAutomatic)
        options.encoding = fittingEncoding(wanted, progress);
    picture_ = wanted.first();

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
        if (texture.dds() && !std::dynamic_pointer_cast<const DdsFile>(picture_) && texture.first()->levelCount() > 1 &&
            plan_->header.levels > 1)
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
