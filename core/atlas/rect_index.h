#pragma once

#include "core/image/geometry.h"

#include <functional>
#include <optional>
#include <vector>

namespace tessera {

/// Finds the rectangles that touch an area without looking at all of them. Empty rectangles touch nothing.
class RectIndex {
public:
    explicit RectIndex(std::vector<Rect> rects = {});

    const std::vector<Rect>& rects() const { return rects_; }
    /// In ascending order.
    std::vector<std::size_t> touching(const Rect& area) const;
    /// Stops at the first one that `accept` takes.
    std::optional<std::size_t> firstTouching(const Rect& area, const std::function<bool(std::size_t)>& accept) const;

private:
    Rect cellsOf(const Rect& rect) const;

    std::vector<Rect> rects_;
    Size cell_{64, 64};
    Size grid_{1, 1};
    std::vector<std::vector<std::uint32_t>> cells_;
    /// Those that would fill too many cells.
    std::vector<std::uint32_t> large_;
};

} // namespace tessera
