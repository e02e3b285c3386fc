#pragma once

#include "core/archive/archive.h"
#include "core/image/tile_source.h"

#include <QImage>

namespace tessera::ui {

/// What stands for a whole archive: its sheet if it has one, or else its first picture. Null when there is none.
EntryPtr coverOf(const ArchivePtr& archive);

/// At most `side` pixels a side, from the smallest level that has enough of them. For a worker.
QImage smallPicture(const TileSourcePtr& picture, int side, const Progress& progress);
/// Converts pixels that are already premultiplied.
QImage premultipliedImage(const Image& pixels);

} // namespace tessera::ui
