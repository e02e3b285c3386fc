#pragma once

#include "core/image/tile_source.h"
#include "core/io/streams/byte_source.h"

/// C&C Remastered keeps a frame as a cropped TGA, and its place in a .meta of the same stem.
namespace tessera::zip {

struct FramePlace {
    Size canvas;
    Rect crop;
};

/// Throws unless it gives a canvas and a crop.
FramePlace readMeta(const ByteSource& meta);
/// The same .meta with another crop, and without spaces.
ByteSourcePtr withCrop(const ByteSource& meta, const Rect& crop);

/// A picture of another size than the crop is squeezed into it, as the game is reported to do.
Image onCanvas(const TileSource& picture, const FramePlace& place);
/// The smallest rectangle around all that is not wholly clear. One pixel, if everything is.
Rect visibleBounds(const Image& canvas);

} // namespace tessera::zip
