#pragma once

#include "core/image/codecs/image_file.h"

/// Pictures that are made of several others, or of one several times. Each pixel keeps its stored value.
namespace tessera {

/// Three times across and three times down. Throws for a very large picture, as the others do.
TileSourcePtr repeated(const TileSourcePtr& picture);
/// Its stored levels from left to right.
TileSourcePtr levelsInRow(const TileSourcePtr& picture);
/// The faces of one cube as an unfolded cross. Any other faces or slices go in a grid.
TileSourcePtr allSurfacesOf(const ImageFile& file);
/// In the top left corner of a clear picture of that size, which is at least its own.
TileSourcePtr padded(const TileSourcePtr& picture, Size size);

} // namespace tessera
