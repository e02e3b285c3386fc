#pragma once

#include "ui/viewer/tile.h"
#include "ui/viewer/viewport.h"

#include <QImage>

#include <functional>

namespace tessera::ui {

struct Backdrop {
    /// Around the picture.
    QRgb outside = 0xFF303030;
    /// Under it; equal for a solid colour.
    QRgb light = 0xFF999999;
    QRgb dark = 0xFF777777;
    int square = 8;
    /// Close up, the squares are half a pixel each, so that they do not cross the pixel grid.
    bool followsPixels = false;
};

struct Scene {
    Viewport viewport;
    int level = 0;
    int levelCount = 1;
    Backdrop backdrop;
    /// Filters when reducing. It is slower, so it is for a view at rest.
    bool smooth = false;
    std::function<const Tile*(const TileKey&)> findTile;
};

/// The tiles of a level that are in view, from the centre outwards.
std::vector<TileKey> visibleTiles(const Viewport& viewport, int level);

/// Fills `frame`, an RGB32 image of the viewport's size. Each device pixel shows the pixel under its centre.
/// Other levels cover for tiles that are missing.
void compose(QImage& frame, const Scene& scene);

} // namespace tessera::ui
