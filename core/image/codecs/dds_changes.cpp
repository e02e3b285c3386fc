#include "core/image/codecs/dds_changes.h"

#include "core/image/halving.h"

#include <cstring>

namespace tessera::dds {

LevelPixels::LevelPixels(const TileSource& source, int level, bool isPrecise, const Progress& progress) {
    if (isPrecise)
        floats = source.readPrecisely(level, source.bounds(level), progress);
    bytes = floats ? floats->toBytes() : source.read(level, source.bounds(level), progress);
}

void LevelPixels::halve(bool maskAlpha, ColourSpace space) {
    if (floats)
        floats = halved(*floats, maskAlpha, space);
    bytes = floats ? floats->toBytes() : halved(bytes, maskAlpha, space);
}

Changes::Changes(const TileSource& old, int level, const LevelPixels& pixels, Precision precision,
                 const Progress& progress)
    : size_(pixels.bytes.size()), hasOldSize_(old.bounds(level).size() == size_), flags_(size_.area(), 1) {
    const Precision common = pixels.floats ? std::min(precision, old.precision()) : Precision::Byte;
    const Rect shared = level < old.levelCount() ? old.bounds(level).intersection(Rect::of(size_)) : Rect();
    constexpr int rows = 16;
    parallelFor(divideUp(shared.height, rows), [&](std::size_t index) {
        const Rect band = Rect{0, static_cast<int>(index) * rows, shared.width, rows}.intersection(shared);
        const auto compare = [&](const auto& before, const auto& after, const auto& isSame) {
            for (int y = band.y; y < band.bottom(); ++y)
                for (int x = 0; x < band.width; ++x)
                    flags_[std::size_t{1} * y * size_.width + x] = !isSame(before.at(x, y - band.y), after.at(x, y));
        };
        if (common == Precision::Byte)
            return compare(old.read(level, band, progress), pixels.bytes, std::equal_to());
        compare(old.readPrecisely(level, band, progress), *pixels.floats,
                [&](const FloatPixel& a, const FloatPixel& b) {
                    using Bits = std::array<std::uint32_t, 4>;
                    return common == Precision::Float ? std::bit_cast<Bits>(a) == std::bit_cast<Bits>(b)
                                                      : std::ranges::equal(a, b, {}, unitToWord, unitToWord);
                });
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
    // The mip of an odd side is stretched, so in a picture of another size nothing stays in its place.
    const bool keepsPlaces = hasOldSize_ || (size_.width % 2 == 0 && size_.height % 2 == 0);
    Bytes flags(half.area());
    for (int y = 0; y < half.height; ++y)
        for (int x = 0; x < half.width; ++x)
            flags[std::size_t{1} * y * half.width + x] = !keepsPlaces || x >= oldSize.width || y >= oldSize.height ||
                                                         countIn(areaUnder({x, y, 1, 1}, size_)) > 0;
    size_ = half;
    flags_ = std::move(flags);
}

} // namespace tessera::dds
