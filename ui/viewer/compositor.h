#pragma once

#include "ui/viewer/strip.h"
#include "ui/viewer/tile.h"
#include "ui/viewer/viewport.h"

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

/// Draws one frame of the picture over its backdrop. Each device pixel shows the pixel under its centre.
/// Other levels cover for tiles that are missing.
class Compositor {
public:
    /// The tiles that the scene finds must outlast it. It draws the picture only between those columns.
    explicit Compositor(const Scene& scene, int left = 0, int right = Rect::reach);

    void draw(const Strip& strip);

private:
    /// The device pixels that one tile fills; without a tile, they show the backdrop.
    struct Part {
        QRect area;
        const Tile* tile = nullptr;
        /// Where each row and column of the area lies in the tile. Rows are in 256ths of a pixel.
        std::vector<int> rows;
        std::vector<int> columns;
        /// The share of the next column, in 256ths. Empty unless it is filtered.
        std::vector<std::uint16_t> weights;
    };
    class AxisMap;
    class Planner;

    void drawRow(const Part& part, const Strip& strip, int y);
    void filterRow(const Part& part, int y, QRgb* out);

    QRgb outside_;
    QRect picture_;
    std::vector<Part> parts_;
    /// What shows through each alpha: of the light colour, and then of the dark one.
    std::array<QRgb, 512> showingThrough_{};
    /// For even and odd rows of the checker, where each column starts in that table.
    std::array<std::vector<std::uint16_t>, 2> squares_;
    std::vector<std::uint8_t> rowPhases_;
    /// For filtering: a row of the tile, with its last pixel twice, and a row of the part.
    std::array<std::uint16_t, std::size_t{4} * (tileSide + 1)> mixed_{};
    std::vector<std::uint16_t> sums_;
};

} // namespace tessera::ui
