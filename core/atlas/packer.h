#pragma once

#include "core/image/geometry.h"
#include "core/io/progress.h"

#include <optional>
#include <vector>

/// Finds room for sprites, each with its ring, without rotation. The same input always gives the same layout.
namespace tessera {

struct AtlasLayout {
    Size size;
    /// Of each sprite's own pixels, inside its ring.
    std::vector<Point> positions;
};

/// With neither set: the smallest power-of-two size. With only the width: the least height.
struct AtlasShape {
    std::optional<int> width;
    std::optional<int> height;
};

/// Throws, naming the cause, when the sprites do not fit.
AtlasLayout packSprites(const std::vector<Size>& sprites, const AtlasShape& shape, const Progress& progress);

/// Throws the same, at once, when together they cover more than the largest atlas.
void requireRoomAtTheLimit(const std::vector<Size>& sprites, const Progress& progress);

/// Places `sprites` around the `occupied` areas of an atlas, which grows right and down only when it must.
AtlasLayout placeSprites(const std::vector<Size>& sprites, std::vector<Rect> occupied, Size atlas,
                         const Progress& progress);

} // namespace tessera
