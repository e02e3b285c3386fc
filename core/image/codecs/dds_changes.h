#pragma once

#include "core/image/colour_space.h"
#include "core/image/tile_source.h"

namespace tessera::dds {

/// One level in memory, at the precision that its layout is written from.
struct LevelPixels {
    /// Reads it as floats too if `isPrecise`.
    LevelPixels(const TileSource& source, int level, bool isPrecise, const Progress& progress);

    void halve(bool maskAlpha, ColourSpace space);

    Image bytes;
    std::optional<FloatImage> floats;
};

/// Which pixels of a level differ from an old file's.
class Changes {
public:
    /// A picture that went through an editor of less precision is compared as that editor saw the old one, so that
    /// the rest keeps its range. What lies outside `old` has changed.
    Changes(const TileSource& old, int level, const LevelPixels& pixels, Precision precision, const Progress& progress);

    bool at(int x, int y) const { return flags_[std::size_t{1} * y * size_.width + x] != 0; }
    bool any() const { return std::ranges::find(flags_, 1) != flags_.end(); }
    int countIn(const Rect& area) const;
    /// Goes on to the next mip, of which the old file has `oldSize`.
    void halve(Size oldSize);

private:
    Size size_;
    /// Whether the old file's level has this size too.
    bool hasOldSize_;
    Bytes flags_;
};

} // namespace tessera::dds
