#pragma once

#include "core/image/geometry.h"

#include <optional>
#include <vector>

namespace tessera {

/// The free space of a bin as its maximal rectangles (Jylänki's MaxRects).
class MaxRects {
public:
    enum class Rule {
        /// As near the top as it goes, then to the left.
        TopLeft,
        /// Where the smaller leftover side is least.
        TightestSide,
    };

    explicit MaxRects(Size bin) : free_{Rect::of(bin)} {}

    /// Promises that nothing narrower or lower will be asked for, so that slivers need no tracking.
    void ignoreSmallerThan(Size smallest) { smallest_ = smallest; }
    std::optional<Point> find(Size size, Rule rule) const;
    void occupy(const Rect& used);

private:
    bool isUseful(const Rect& rect) const { return rect.width >= smallest_.width && rect.height >= smallest_.height; }

    std::vector<Rect> free_;
    Size smallest_{1, 1};
    // Scratch space of occupy(), kept to spare allocations.
    std::vector<Rect> pieces_;
    std::vector<Rect> neighbours_;
};

} // namespace tessera
