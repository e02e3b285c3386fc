#include "core/image/codecs/dds_plan.h"

#include "core/image/adjust.h"

namespace tessera::dds {

Changes::Changes(const TileSource& old, const TileSource& changed, const Image& changedPixels, const Progress& progress)
    : size_(changed.size()), flags_(size_.area(), 1) {
    // A picture that went through an 8-bit editor is compared as that editor saw it, so that the rest keeps its range.
    const bool precisely = old.precision() != Precision::Byte && changed.precision() != Precision::Byte;
    const Rect shared = old.bounds().intersection(changed.bounds());
    constexpr int rows = 16;
    parallelFor(divideUp(shared.height, rows), [&](std::size_t index) {
        const Rect band = Rect{0, static_cast<int>(index) * rows, shared.width, rows}.intersection(shared);
        const auto compare = [&](const auto& before, const auto& after, std::size_t perPixel) {
            for (std::size_t y = 0, at = 0; y < static_cast<std::size_t>(band.height); ++y)
                for (int x = 0; x < band.width; ++x, at += perPixel)
                    flags_[(band.y + y) * size_.width + x] =
                        std::memcmp(&before[at], &after[at], perPixel * sizeof before[at]) != 0;
        };
        if (precisely)
            compare(old.readFloats(0, band, progress), changed.readFloats(0, band, progress), 4);
        else
            compare(old.read(0, band, progress).pixels(), changedPixels.cropped(band).pixels(), 1);
    });
}

int Changes::countIn(const Rect& area) const {
    int count = 0;
    for (int y = area.y; y < area.bottom(); ++y)
        for (int x = area.x; x < area.right(); ++x)
            count += at(x, y) ? 1 : 0;
    return count;
}

void Changes::halve(Size oldSize) {
    const Size half = size_.atLevel(1);
    Bytes flags(half.area());
    for (int y = 0; y < half.height; ++y)
        for (int x = 0; x < half.width; ++x)
            flags[std::size_t{1} * y * half.width + x] =
                x >= oldSize.width || y >= oldSize.height ||
                countIn(Rect{2 * x, 2 * y, 2, 2}.intersection(Rect::of(size_))) > 0;
    size_ = half;
    flags_ = std::move(flags);
}

Plan planNew(const TileSource& source, std::optional<BlockFormat> format, bool mips, const EncodeOptions& options) {
    return {newHeader(source.size(), mips ? source.size().fullLevelCount() : 1,
                      declarationFor(format, source.precision() == Precision::Float)),
            options};
}

Plan planRewrite(const DdsFile& old, const TileSource& changed, const Image& changedPixels, EncodeOptions options,
                 const Progress& progress) {
    const Header& header = old.header();
    // A whole chain stays whole when the picture grows, and mips that were cut off come back.
    const int most = changed.size().fullLevelCount();
    const bool wasWhole = header.declaredLevels > 1 && header.declaredLevels == old.size().fullLevelCount();
    const int levels = wasWhole ? most : std::min(header.declaredLevels, most);
    options.maskAlpha = options.maskAlpha || (levels > 1 && alphaUseOf(old, progress) == AlphaUse::Mask);
    const Layout& layout = header.layout;
    if (layout.isWritable() &&
        std::ranges::all_of(changedPixels.pixels(), [&](Rgba pixel) { return hasChannelsFor(layout, pixel); }))
        return {newHeader(changed.size(), levels, header.declared), options, &old};
    const bool floats = old.precision() != Precision::Byte && changed.precision() != Precision::Byte;
    return {newHeader(changed.size(), levels, declarationFor(std::nullopt, floats)), options};
}

} // namespace tessera::dds
