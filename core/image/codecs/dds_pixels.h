#pragma once

#include "core/image/codecs/dds_layout.h"
#include "core/image/stored_value.h"

/// Between what a layout stores, and pixels with straight alpha.
namespace tessera::dds {

/// Rows of cells that lie `pitch` apart from `offset` on.
struct StoredLevel {
    std::uint64_t offset;
    std::uint64_t pitch;
};

Image readPixels(const ByteSource& source, const Layout& layout, const StoredLevel& level, const Rect& area);
/// Not for BC1 to BC5 or BC7. Signed whole numbers are shifted, so that zero is one half.
std::vector<float> readFloatPixels(const ByteSource& source, const Layout& layout, const StoredLevel& level,
                                   const Rect& area);

/// Before any alpha is divided out, and with signed numbers as they are.
StoredValue readStoredValue(const ByteSource& source, const Layout& layout, const StoredLevel& level, Point at);

/// What a colour channel that is not stored shows as.
float absentColour(const Layout& layout);
/// Whether the layout has the channels to tell this pixel, however coarsely.
bool hasChannelsFor(const Layout& layout, Rgba pixel);
/// These two need a layout that is writable.
void encodePixel(const Layout& layout, std::array<float, 4> pixel, std::uint8_t* stored);
Bytes encodeCells(const Layout& layout, std::vector<Block> cells, bool fast);

} // namespace tessera::dds
