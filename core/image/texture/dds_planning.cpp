#include "core/image/texture/dds_planning.h"

#include "core/image/codecs/dds_pixels.h"
#include "core/image/texture/losses.h"
#include "core/io/error.h"

namespace tessera {
namespace {

class DdsPlanner {
public:
    DdsPlanner(const Texture& texture, const TextureOptions& options, const TextureTarget& target, Problems& losses,
               const Progress& progress)
        : texture_(texture), options_(options), target_(target), losses_(losses), progress_(progress),
          replaced_(std::dynamic_pointer_cast<const DdsFile>(target.replaced)), shape_(texture) {}

    dds::Plan plan() {
        chooseSurfaces();
        plan_.isFast = options_.isFast;

        setLayout(options_.encoding || !model_ ? newDeclaration() : model_->header().declared);
        if (!options_.encoding && model_ && !holdsThePictures())
            giveUpModelsLayout();
        plan_.maskAlpha = options_.maskAlpha || (!options_.isCutOut && isMask());
        if (!options_.encoding && needsMoreAlphaThanDxt1()) {
            setLayout(dds::declarationFor(BlockFormat::Bc3, false));
            losses_.push_back(
                warningOf("BC1 (DXT1) cannot hold both the colour and this alpha, so the file becomes DXT5"));
        }
        chooseHowMipsAreMade();
        addLosses();
        return std::move(plan_);
    }

private:
    /// The new surfaces, among those of the replaced file where they fill only some of its places.
    void chooseSurfaces() {
        const Size size = texture_.first()->size();
        const std::vector<int> places = target_.surfaces.empty() ? std::vector{0} : target_.surfaces;
        const bool fillsPlaces = replaced_ && replaced_->surfaceCount() > 1 &&
                                 texture_.surfaces.size() == places.size() && !target_.isExportedAgain;
        if (!target_.surfaces.empty() && (!fillsPlaces || size != replaced_->size()))
            fail(ErrorKind::Refused,
                 "a face or slice must be one picture of {}x{}, as the others are, and this is {}x{}; scale it to fit",
                 target_.replaced->size().width, target_.replaced->size().height, size.width, size.height);
        const bool takesOwnEncoding =
            texture_.dds() && (!replaced_ || std::ssize(texture_.surfaces) > replaced_->surfaceCount());
        model_ = takesOwnEncoding ? texture_.dds() : replaced_;
        for (std::size_t i = 0; i < texture_.surfaces.size(); ++i)
            incoming_.push_back(i);
        if (fillsPlaces && size == replaced_->size()) {
            shape_ = Texture(replaced_);
            incoming_.assign(places.begin(), places.end());
            for (std::size_t i = 0; i < places.size(); ++i)
                shape_.surfaces.at(places[i]) = texture_.surfaces[i];
        } else if (replaced_ && std::ssize(texture_.surfaces) < replaced_->surfaceCount()) {
            losses_.push_back(warningOf(
                fmt::format("the file has {}, and only the new picture is kept", Texture(replaced_).surfacesText())));
        }
    }

    bool isIncoming(std::size_t surface) const { return std::ranges::binary_search(incoming_, surface); }

    dds::Declaration newDeclaration() const {
        const std::optional<BlockFormat> blocks = options_.encoding ? options_.encoding->blocks : std::nullopt;
        if (model_ && blocks && model_->blockFormat() == blocks &&
            model_->header().layout.alpha == dds::Alpha::Straight &&
            (blocks == BlockFormat::Bc7 || !model_->header().declared.isDx10()))
            return model_->header().declared;
        const bool floats = texture_.first()->precision() == Precision::Float && !target_.isForGame;
        return dds::declarationFor(blocks, floats, isSrgb());
    }

    bool isSrgb() const { return texture_.first()->isSrgb() || (model_ && model_->isSrgb()); }

    int levelCount() const {
        const int most = texture_.first()->size().fullLevelCount();
        if (options_.dropsMips)
            return 1;
        if (!model_ || options_.encoding || options_.addsMips)
            return most;
        // A whole chain stays whole when the picture grows, and mips that were cut off come back.
        const int declared = model_->header().declaredLevels;
        const bool wasWhole = declared > 1 && declared == model_->size().fullLevelCount();
        return wasWhole || (declared == 1 && options_.isCutOut) ? most : std::min(declared, most);
    }

    void setLayout(const dds::Declaration& declared) {
        dds::Header& header = plan_.header;
        const std::size_t perElement =
            shape_.isVolume ? shape_.surfaces.size() : std::max<std::size_t>(1, shape_.faces.size());
        header = dds::newHeader(texture_.first()->size(), levelCount(),
                                shape_.surfaces.size() > perElement ? dds::inDx10Header(declared) : declared);
        header.surfaces = static_cast<int>(shape_.surfaces.size());
        header.faces = shape_.faces;
        header.isVolume = shape_.isVolume;
        plan_.surfaces.clear();
        for (std::size_t i = 0; i < shape_.surfaces.size(); ++i)
            plan_.surfaces.push_back(surfaceFor(i));
    }

    dds::SurfacePlan surfaceFor(std::size_t index) const {
        const dds::Layout& layout = plan_.header.layout;
        const bool isCutOut = options_.isCutOut && isIncoming(index);
        dds::SurfacePlan surface{shape_.surfaces[index], !isCutOut && (texture_.dds() || !isIncoming(index)), isCutOut};
        if (!layout.isWritable())
            return surface;
        // Blocks are copied from the texture's own file by preference, since they are exactly its pixels.
        const auto own = std::dynamic_pointer_cast<const DdsFile>(surface.picture);
        const bool hasPlace = model_ && model_->surfaceCount() == plan_.header.surfaces;
        for (const DdsFilePtr& earlier : {own, hasPlace ? surfaceOf(*model_, index) : nullptr})
            if (!surface.model && earlier && earlier->header().layout.isStoredLike(layout))
                surface.model = earlier;
        if (!isIncoming(index) && surface.model)
            return surface;
        dds::readSurface(surface, plan_, progress_);
        if (layout.hasTwoChannels() && isNormalMap(surface.pixels->bytes)) {
            surface.picture = filtered(surface.picture, [blue = dds::absentColour(layout)](FloatPixel pixel) {
                return FloatPixel{pixel[0], pixel[1], blue, pixel[3]};
            });
            surface.pixels = nullptr;
            dds::readSurface(surface, plan_, progress_);
        }
        return surface;
    }

    static DdsFilePtr surfaceOf(const DdsFile& file, std::size_t index) {
        return std::static_pointer_cast<const DdsFile>(file.surface(static_cast<int>(index)));
    }

    bool holdsThePictures() const {
        const dds::Layout& layout = plan_.header.layout;
        const bool hasAllChannels = layout.hasAlpha() && layout.channels[2].bits != 0;
        return layout.isWritable() &&
               (hasAllChannels || std::ranges::all_of(incoming_, [&](std::size_t i) {
                    return std::ranges::all_of(plan_.surfaces[i].pixels->bytes.pixels(),
                                               [&](Rgba pixel) { return dds::hasChannelsFor(layout, pixel); });
                }));
    }

    /// Where the user has asked to keep one of colour and alpha, the encoding is what gives way.
    bool needsMoreAlphaThanDxt1() const {
        const bool mayBeData = options_.kept == Kept::Alpha
                                   ? plan_.maskAlpha
                                   : options_.kept == Kept::Colour && !takesAlphaAsTransparency(target_.role);
        return mayBeData && plan_.header.layout.blocks == BlockFormat::Bc1 &&
               std::ranges::any_of(incoming_,
                                   [&](std::size_t i) { return !plan_.surfaces[i].pixels->bytes.isOpaque(); });
    }

    void giveUpModelsLayout() {
        const dds::Layout old = plan_.header.layout;
        const bool keepsOthers = incoming_.size() < shape_.surfaces.size();
        const bool floats = !target_.isForGame && old.precision() != Precision::Byte &&
                            (keepsOthers || texture_.first()->precision() != Precision::Byte);
        setLayout(dds::declarationFor(std::nullopt, floats));
        losses_.push_back(
            warningOf(fmt::format("{} {}, so the file becomes {}", old.name(),
                                  old.isWritable() ? "lacks a channel that the new picture uses" : "cannot be written",
                                  plan_.header.layout.name())));
    }

    bool isMask() const {
        if (texture_.alphaUse)
            return texture_.alphaUse == AlphaUse::Mask;
        return std::ranges::any_of(incoming_, [&](std::size_t i) { return isMask(plan_.surfaces[i]); });
    }

    bool isMask(const dds::SurfacePlan& surface) const {
        return (surface.picture->levelCount() > 1 ? alphaUseOf(*surface.picture, progress_)
                                                  : alphaUseOf(surface.pixels->bytes)) == AlphaUse::Mask;
    }

    void chooseHowMipsAreMade() {
        if (plan_.header.levels == 1)
            return;
        // With two channels, whoever reads it gives each normal its length.
        const bool isNormals =
            !plan_.header.layout.hasTwoChannels() &&
            (target_.role == TextureRole::NormalMap || isNormalMap(plan_.surfaces[incoming_.front()].pixels->bytes));
        plan_.space = plan_.header.declared.isSrgb() || texture_.first()->isSrgb() ? ColourSpace::Srgb
                      : isNormals                                                  ? ColourSpace::Normals
                                                                                   : ColourSpace::Plain;
        for (const std::size_t i : incoming_) {
            dds::SurfacePlan& surface = plan_.surfaces[i];
            // With nothing else to change, the option can only be meant for the mips.
            surface.remakesMips = options_.maskAlpha && surface.changes && !surface.changes->any();
            surface.kept = surface.model && surface.model->size() == plan_.header.size && !surface.isCutOut
                               ? options_.kept
                               : Kept::Nothing;
        }
    }

    void addLosses() {
        const dds::Header& header = plan_.header;
        const std::string encoding = header.layout.name();
        const Precision precision = texture_.first()->precision();
        bool hasChanged = false;
        for (const dds::SurfacePlan& surface : plan_.surfaces) {
            if (!surface.pixels)
                continue;
            addPixelLosses(losses_, plan_, surface);
            hasChanged |= !surface.changes || surface.changes->any();
        }
        if (header.isVolume && header.levels > 1 && model_ && model_->header().levels > 1)
            losses_.push_back(warningOf("its mips are made anew"));
        if (!shape_.file && shape_.faces.empty() && header.surfaces > 1)
            losses_.push_back(warningOf("the slices become an array; to keep a volume, add them to the old file"));
        addPrecisionLoss(losses_, precision, header.layout.precision(), encoding);
        if (hasChanged && replaced_ && precision < replaced_->precision())
            losses_.push_back(warningOf(
                fmt::format("the new picture has {} bits a channel, so {} {}", precision == Precision::Byte ? 8 : 16,
                            plan_.surfaces[incoming_.front()].model ? "what changed loses" : "the file loses",
                            replaced_->precision() == Precision::Float ? "its high range" : "precision")));
        if (isSrgb() && !header.declared.isSrgb() && model_)
            losses_.push_back(warningOf(fmt::format("as {}, it loses its mark as sRGB", encoding)));
        if (model_ && texture_.dds() && model_ != texture_.dds() && !options_.encoding)
            addLossesOfSource();
        if (target_.isExportedAgain && (header.layout.blocks || header.levels > 1))
            losses_.push_back(
                warningOf(header.layout.blocks
                              ? fmt::format("it is compressed as {} again, which loses a little; an export without a "
                                            "format keeps the bytes",
                                            encoding)
                              : "its mips are made anew; an export without a format keeps the bytes"));
        else if (hasChanged && header.layout.blocks && !options_.keepsEncoding && texture_.dds() &&
                 texture_.file->isLossy())
            losses_.push_back(warningOf(recompressionWarning));
    }

    /// For a DDS that gives up its own traits for those of the file that it goes into.
    void addLossesOfSource() {
        if (plan_.header.levels == 1 && texture_.first()->levelCount() > 1 && !options_.dropsMips)
            losses_.push_back(warningOf("its smaller mips are left out, since the old file has none"));
        if (const std::string own = texture_.dds()->header().layout.name(); own != plan_.header.layout.name())
            losses_.push_back(
                warningOf(fmt::format("it is {}, and becomes {} as the old file is", own, plan_.header.layout.name())));
    }

    const Texture& texture_;
    const TextureOptions& options_;
    const TextureTarget& target_;
    Problems& losses_;
    const Progress& progress_;
    DdsFilePtr replaced_;
    /// The file whose encoding and number of mips are kept. May be null.
    DdsFilePtr model_;
    /// All the surfaces of the result, and which of them come from the texture.
    Texture shape_;
    std::vector<std::size_t> incoming_;
    dds::Plan plan_;
};

} // namespace

dds::Plan planDds(const Texture& texture, const TextureOptions& options, const TextureTarget& target, Problems& losses,
                  const Progress& progress) {
    return DdsPlanner(texture, options, target, losses, progress).plan();
}

} // namespace tessera
