#include "core/image/texture/losses.h"

#include "core/image/codecs/dds_pixels.h"
#include "core/io/text.h"

namespace tessera {
namespace {

void addChannelLosses(Problems& losses, const dds::Layout& layout, const Image& pixels) {
    const Remedy uncompressed{Remedy::Kind::SetOption, "dds-format", {"uncompressed"}};
    if (!layout.hasAlpha() && !pixels.isOpaque())
        losses.push_back(warningOf(fmt::format("{} has no alpha, so that is lost", layout.name()), uncompressed));
    const auto fits = [&](Rgba pixel) { return dds::hasChannelsFor(layout, {pixel.r, pixel.g, pixel.b, 255}); };
    if ((layout.isGrey() || layout.hasTwoChannels()) && !std::ranges::all_of(pixels.pixels(), fits))
        losses.push_back(warningOf(
            fmt::format("{} keeps only {}", layout.name(), layout.isGrey() ? "red" : "red and green"), uncompressed));
}

} // namespace

void addPrecisionLoss(Problems& losses, Precision from, Precision to, std::string_view place) {
    if (from <= to)
        return;
    losses.push_back(
        warningOf(from == Precision::Float
                      ? fmt::format("{} clips values outside 0 to 1; an uncompressed DDS keeps their range", place)
                      : fmt::format("its 16 bits a channel are rounded to 8, as {} has no more", place)));
}

void addShapeLosses(Problems& losses, const Texture& texture) {
    if (texture.surfaces.size() > 1)
        losses.push_back(warningOf(fmt::format("only the first of its {} is kept", texture.surfacesText())));
    if (texture.dds() && texture.first()->levelCount() > 1)
        losses.push_back(warningOf("its smaller mips are left out"));
}

void addReplacementLosses(Problems& losses, const ImageFile& old, const ImageFile& fresh) {
    if (fresh.surfaceCount() < old.surfaceCount())
        losses.push_back(warningOf(fmt::format("the old file has {} faces or slices, and the new one {}",
                                               old.surfaceCount(), fresh.surfaceCount())));
    if (fresh.levelCount() < std::min(old.levelCount(), fresh.size().fullLevelCount()))
        losses.push_back(warningOf(
            fmt::format("the old file has {} mip levels, and the new one {}", old.levelCount(), fresh.levelCount())));
    const auto* oldDds = dynamic_cast<const DdsFile*>(&old);
    const auto* freshDds = dynamic_cast<const DdsFile*>(&fresh);
    if (oldDds && freshDds && oldDds->header().layout.name() != freshDds->header().layout.name())
        losses.push_back(warningOf(fmt::format("the old file is {}, and the new one {}", oldDds->header().layout.name(),
                                               freshDds->header().layout.name())));
    else if (fresh.precision() < old.precision())
        losses.push_back(warningOf("the old file has more bits a channel than the new one"));
    if (old.isSrgb() && !fresh.isSrgb())
        losses.push_back(warningOf("the old file is marked as sRGB, and the new one is not"));
}

void addPixelLosses(Problems& losses, const dds::Plan& plan, const dds::SurfacePlan& surface) {
    const dds::Layout& layout = plan.header.layout;
    const Image& pixels = surface.pixels->bytes;
    addChannelLosses(losses, layout, pixels);
    const Remedy asDxt5{Remedy::Kind::SetOption, "dds-format", {"dxt5"}};
    const bool isBc1 = layout.blocks == BlockFormat::Bc1;
    if (isBc1 && plan.maskAlpha) {
        if (!pixels.isOpaque())
            losses.push_back(warningOf(
                "DXT1 cannot hold a mask, so the colour is kept and the alpha is lost; DXT5 keeps both", asDxt5));
        return;
    }
    const bool isPremultiplied = layout.alpha == dds::Alpha::Premultiplied;
    const bool hasFewAlphas = isBc1 || (layout.hasAlpha() && layout.channels[3].bits < 4);
    if (!isPremultiplied && !hasFewAlphas)
        return;
    // Dividing by less alpha than this brings back next to nothing of a premultiplied colour.
    constexpr int leastPremultipliedAlpha = 8;
    const int leastAlpha = isBc1 ? leastBc1Alpha : isPremultiplied ? leastPremultipliedAlpha : 0;
    std::int64_t written = 0, blackened = 0, soft = 0;
    for (int y = 0; y < pixels.height(); ++y) {
        for (int x = 0; x < pixels.width(); ++x) {
            if (surface.changes && !surface.changes->at(x, y))
                continue;
            const Rgba pixel = pixels.at(x, y);
            ++written;
            blackened += pixel.a < leastAlpha && std::max({pixel.r, pixel.g, pixel.b}) > 8 ? 1 : 0;
            soft += pixel.a != 0 && pixel.a != 255 ? 1 : 0;
        }
    }
    // Less than a hundredth is the soft edge of a cut-out.
    const auto matters = [&](std::int64_t count) { return count > 0 && count * 100 >= written; };
    if (matters(blackened) && !surface.isCutOut)
        losses.push_back(warningOf(
            fmt::format("{} turns pixels with little alpha black, which loses the colour of {}% of {}; DXT5 keeps it",
                        isBc1 ? "DXT1" : "premultiplied alpha", blackened * 100 / written,
                        surface.changes ? "those that changed" : "the picture"),
            asDxt5));
    else if (matters(soft) && hasFewAlphas)
        losses.push_back(warningOf(fmt::format("{} has only {} levels of alpha, so soft edges become hard",
                                               layout.name(), isBc1 ? 2 : 1 << layout.channels[3].bits),
                                   asDxt5));
}

void LossLog::add(const std::string& name, const Problems& losses) {
    const std::lock_guard lock(mutex_);
    for (const Problem& loss : losses)
        losses_.try_emplace({loss.message, name}, loss).first->second.file = name;
}

Problems LossLog::problems() const {
    const std::lock_guard lock(mutex_);
    Problems all;
    for (const auto& [key, loss] : losses_)
        all.push_back(loss);
    return all;
}

} // namespace tessera
