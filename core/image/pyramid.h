#pragma once

#include "core/image/survey.h"

namespace tessera {

/// The same picture with every level down to one pixel: those it lacks are synthesised as they are asked for.
TileSourcePtr withAllLevels(TileSourcePtr source, bool maskAlpha = false);

/// Survey::roughView() of a picture that withAllLevels() gave. Nothing for a level that is quick to read anyway.
std::optional<Survey::RoughView> roughViewOf(const TileSource& picture, int level, const Rect& area,
                                             std::optional<std::size_t> partsBefore, const Progress& progress);

/// The first level whose sides are at most `side`. `source` must have all levels.
Image thumbnailOf(const TileSource& source, int side, const Progress& progress);

} // namespace tessera
