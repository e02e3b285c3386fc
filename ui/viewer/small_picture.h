#pragma once

#include "core/image/tile_source.h"

#include <QImage>

namespace tessera::ui {

/// At most `side` pixels a side, from the smallest level that has enough of them. For a worker.
QImage smallPicture(const TileSourcePtr& picture, int side, const Progress& progress);

} // namespace tessera::ui
