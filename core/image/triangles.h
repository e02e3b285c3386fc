#pragma once

#include "core/image/tile_source.h"

namespace tessera {

/// Textured triangles, to be drawn in their order onto nothing.
struct TriangleList {
    /// How many times the picture's area the boxes around all triangles may cover.
    static constexpr int mostOverdraw = 256;

    struct Paint {
        std::shared_ptr<const Image> texture;
        /// Else its edges go on.
        bool wraps = false;
        /// Adds its colour, whatever its alpha. Else it is blended by its alpha.
        bool isAdditive = false;
        /// Multiplies red, green and blue.
        std::array<float, 3> tint{1, 1, 1};
    };
    /// x and y are in pixels from the top left. u and v run from 0 to 1 across the texture. All must be finite.
    struct Corner {
        double x, y, u, v;
    };
    struct Triangle {
        std::array<Corner, 3> corners;
        /// An index of `paints`.
        std::size_t paint;
    };

    std::vector<Paint> paints;
    std::vector<Triangle> triangles;

    /// The whole texture, between those corners.
    void addRectangle(double left, double top, double right, double bottom, Paint paint);
};

/// The pixels of `clip` whose centres may lie in the triangle.
Rect boundsOf(const TriangleList::Triangle& triangle, const Rect& clip);
/// Draws on demand, with bilinear filtering. Throws past the limit on overdraw.
TileSourcePtr pictureOf(TriangleList list, Size size);

} // namespace tessera
