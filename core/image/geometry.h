#pragma once

#include <algorithm>
#include <bit>
#include <compare>
#include <cstdint>

namespace tessera {

struct Point {
    int x = 0;
    int y = 0;
    auto operator<=>(const Point&) const = default;
    Point operator-() const { return {-x, -y}; }
};

struct Size {
    int width = 0;
    int height = 0;
    bool operator==(const Size&) const = default;
    bool empty() const { return width <= 0 || height <= 0; }
    std::int64_t area() const { return std::int64_t{width} * height; }
    /// Halved `level` times, rounding down, but never below one pixel.
    Size atLevel(int level) const { return {std::max(1, width >> level), std::max(1, height >> level)}; }
    /// The levels down to one pixel, this one among them.
    int fullLevelCount() const {
        return static_cast<int>(std::bit_width(static_cast<unsigned>(std::max({width, height, 1}))));
    }
};

/// y counts from the top; right() and bottom() lie just outside.
struct Rect {
    int x = 0;
    int y = 0;
    int width = 0;
    int height = 0;

    /// Coordinates within plus or minus this can be added without overflow.
    static constexpr int reach = 1 << 29;

    static Rect at(Point origin, Size size) { return {origin.x, origin.y, size.width, size.height}; }
    static Rect of(Size size) { return at({}, size); }

    bool operator==(const Rect&) const = default;
    int right() const { return x + width; }
    int bottom() const { return y + height; }
    Point origin() const { return {x, y}; }
    Size size() const { return {width, height}; }
    bool empty() const { return size().empty(); }

    Rect moved(Point by) const { return {x + by.x, y + by.y, width, height}; }
    Rect grown(int by) const { return {x - by, y - by, width + 2 * by, height + 2 * by}; }

    bool contains(Point p) const { return p.x >= x && p.y >= y && p.x < right() && p.y < bottom(); }
    bool contains(const Rect& r) const {
        return r.x >= x && r.y >= y && r.right() <= right() && r.bottom() <= bottom();
    }
    bool intersects(const Rect& r) const { return !intersection(r).empty(); }

    Rect intersection(const Rect& r) const {
        const int left = std::max(x, r.x);
        const int top = std::max(y, r.y);
        return {left, top, std::max(0, std::min(right(), r.right()) - left),
                std::max(0, std::min(bottom(), r.bottom()) - top)};
    }

    Rect united(const Rect& r) const {
        const int left = std::min(x, r.x);
        const int top = std::min(y, r.y);
        return {left, top, std::max(right(), r.right()) - left, std::max(bottom(), r.bottom()) - top};
    }
};

constexpr int divideUp(int value, int by) {
    return (value + by - 1) / by;
}

/// Calls visit(column, row, cell) for each cell of a grid that `area` touches, row by row. `area` starts at or after
/// 0,0.
template <typename Visit>
void forEachCell(const Rect& area, Size cell, Visit&& visit) {
    if (area.empty())
        return;
    for (int row = area.y / cell.height; row * cell.height < area.bottom(); ++row)
        for (int column = area.x / cell.width; column * cell.width < area.right(); ++column)
            visit(column, row, Rect{column * cell.width, row * cell.height, cell.width, cell.height});
}

} // namespace tessera
