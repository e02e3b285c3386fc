#pragma once

#include "core/image/codecs/dds.h"

namespace tessera::dds {

/// Which pixels of a level differ from an old file's.
class Changes {
public:
    /// What lies outside `old` has changed.
    Changes(const TileSource& old, const TileSource& changed, const Image& changedPixels, const Progress& progress);

    bool at(int x, int y) const { return flags_[std::size_t{1} * y * size_.width + x] != 0; }
    int countIn(const Rect& area) const;
    /// Goes on to the next mip, of which the old file has `oldSize`.
    void halve(Size oldSize);

private:
    Size size_;
    Bytes flags_;
};

/// The decisions that a write and its cautions share.
struct Plan {
    Header header;
    EncodeOptions options;
    /// The file that is rewritten, if its encoding is kept.
    const DdsFile* model = nullptr;
};

Plan planNew(const TileSource& source, std::optional<BlockFormat> format, bool mips, const EncodeOptions& options);
Plan planRewrite(const DdsFile& old, const TileSource& changed, const Image& changedPixels, EncodeOptions options,
                 const Progress& progress);

} // namespace tessera::dds
