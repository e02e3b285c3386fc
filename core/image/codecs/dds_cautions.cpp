#include "core/image/adjust.h"
#include "core/image/codecs/dds_plan.h"

#include <fmt/format.h>

namespace tessera {
namespace {

using Cautions = std::vector<std::string>;

/// Whether the cautions depend on the pixels.
bool alphaMatters(const dds::Plan& plan) {
    const dds::Layout& layout = plan.header.layout;
    return layout.blocks == BlockFormat::Bc1 || layout.alpha == dds::Alpha::Premultiplied ||
           (plan.header.levels > 1 && !plan.options.maskAlpha) || (layout.hasAlpha() && layout.channels[3].bits < 4);
}

/// `changes` is null when every pixel is written anew.
void addAlphaCautions(Cautions& cautions, const dds::Plan& plan, const Image& pixels, const dds::Changes* changes) {
    const dds::Layout& layout = plan.header.layout;
    const bool isBc1 = layout.blocks == BlockFormat::Bc1;
    if (isBc1 && plan.options.maskAlpha) {
        if (!pixels.isOpaque())
            cautions.emplace_back(
                "DXT1 cannot hold a mask, so the colour is kept and the alpha is lost; DXT5 keeps both");
        return;
    }
    // Dividing by less alpha than this brings back next to nothing of a premultiplied colour.
    constexpr int leastPremultipliedAlpha = 8;
    const int leastAlpha = isBc1                                       ? leastBc1Alpha
                           : layout.alpha == dds::Alpha::Premultiplied ? leastPremultipliedAlpha
                                                                       : 0;
    std::int64_t written = 0, blackened = 0, soft = 0;
    for (int y = 0; y < pixels.height(); ++y) {
        for (int x = 0; x < pixels.width(); ++x) {
            if (changes && !changes->at(x, y))
                continue;
            const Rgba pixel = pixels.at(x, y);
            ++written;
            blackened += pixel.a < leastAlpha && std::max({pixel.r, pixel.g, pixel.b}) > 8 ? 1 : 0;
            soft += pixel.a != 0 && pixel.a != 255 ? 1 : 0;
        }
    }
    // Less than a hundredth is the soft edge of a cut-out.
    const auto matters = [&](std::int64_t count) { return count > 0 && count * 100 >= written; };
    if (matters(blackened))
        cautions.push_back(fmt::format("{} turns pixels with little alpha black, which loses the colour of {}% of {}; "
                                       "DXT5 keeps it",
                                       isBc1 ? "DXT1" : "premultiplied alpha", blackened * 100 / written,
                                       changes ? "those that changed" : "the picture"));
    else if (matters(soft) && (isBc1 || layout.channels[3].bits < 4))
        cautions.push_back(fmt::format("{} has only {} levels of alpha, so soft edges become hard", layout.name(),
                                       isBc1 ? 2 : 1 << layout.channels[3].bits));
    else if (plan.header.levels > 1 && !plan.options.maskAlpha &&
             std::ranges::adjacent_find(pixels.pixels(), std::not_equal_to(), &Rgba::a) != pixels.pixels().end() &&
             alphaUseOf(pixels) == AlphaUse::Mask)
        cautions.emplace_back("the alpha looks like a mask, but is taken as transparency, which shifts the colours of "
                              "the mips");
}

void addHeaderCautions(Cautions& cautions, const dds::Plan& plan, const TileSource& source) {
    if (plan.header.layout.precision() != Precision::Float)
        addRangeCaution(cautions, source, plan.header.layout.name());
    for (ImageNote& note : dds::notesOn(plan.header))
        cautions.push_back(std::move(note.message));
}

} // namespace

std::vector<std::string> writeDdsCautions(const TileSource& source, std::optional<BlockFormat> format, bool mips,
                                          const EncodeOptions& options, const Progress& progress) {
    const dds::Plan plan = dds::planNew(source, format, mips, options);
    Cautions cautions;
    if (source.hasAlpha() && alphaMatters(plan))
        addAlphaCautions(cautions, plan, source.readAll(progress), nullptr);
    addHeaderCautions(cautions, plan, source);
    return cautions;
}

std::vector<std::string> DdsFile::rewriteCautions(const TileSource& changed, const EncodeOptions& options,
                                                  const Progress& progress) const {
    const Image pixels = changed.readAll(progress);
    const dds::Plan plan = dds::planRewrite(*this, changed, pixels, options, progress);
    Cautions cautions;
    if (!plan.model)
        cautions.push_back(
            fmt::format("{} {}, so the file becomes {}", header_.layout.name(),
                        header_.layout.isWritable() ? "lacks a channel that the new picture uses" : "cannot be written",
                        plan.header.layout.name()));
    if (!plan.model && precision() == Precision::Float && changed.precision() == Precision::Byte)
        cautions.emplace_back("the new picture has 8 bits a channel, so the file loses its high range");
    if (surfaceCount() > 1)
        cautions.push_back(fmt::format("the file has {} {}, and only the new picture is kept", surfaceCount(),
                                       header_.faces.empty() ? "slices" : "faces"));
    if (alphaMatters(plan)) {
        std::optional<dds::Changes> changes;
        if (plan.model)
            changes.emplace(*this, changed, pixels, progress);
        addAlphaCautions(cautions, plan, pixels, changes ? &*changes : nullptr);
    }
    addHeaderCautions(cautions, plan, changed);
    return cautions;
}

} // namespace tessera
