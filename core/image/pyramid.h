#pragma once

#include "core/image/tile_source.h"

namespace tessera {

/// The same picture with every level down to one pixel: those it lacks are synthesised as they are asked for.
TileSourcePtr withAllLevels(TileSourcePtr source, bool maskAlpha = false);

/// The first level whose sides are at most `side`. `source` must have all levels.
Image thumbnailOf(const TileSource& source, int side, const Progress& progress);

} // namespace tessera
