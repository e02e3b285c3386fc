#pragma once

#include "core/image/survey.h"

namespace tessera {

/// Equal tiles laid out in rows, each decoded whole when first needed.
struct Mosaic {
    Size tile;
    int count = 0;
    int columns = 1;

    Size size() const { return {tile.width * columns, tile.height * divideUp(count, columns)}; }
    Rect placeOf(std::size_t index) const;
};

/// Reads `source` in bands as they are needed, on whichever threads need them, and keeps them within the memory budget.
TileSourcePtr keptInBands(TileSourcePtr source);

/// Keeps the last few tiles, since several reads usually want the same one. `parts`, if given, has one for each tile
/// that stays with its pixels through edits.
TileSourcePtr mosaicPicture(const Mosaic& mosaic, std::function<Image(std::size_t index)> decodeTile,
                            std::vector<Survey::PartPtr> parts = {});

} // namespace tessera
