#pragma once

#include "ui/viewer/strip.h"
#include "ui/viewer/viewport.h"

#include <vector>

namespace tessera::ui {

/// The half-transparent lines between the cells of a picture, for one frame.
class Grid {
public:
    /// Without lines.
    Grid() = default;
    /// `cell` is in pixels of `level`. There are no lines when they would be closer than `closest` device pixels.
    Grid(const Viewport& viewport, int level, Size cell, double closest, QRgb colour);

    void draw(const Strip& strip) const;

private:
    QRgb colour_ = 0;
    /// The part of the frame that the picture covers.
    QRect box_;
    /// In device pixels, in rising order.
    std::vector<int> columns_;
    std::vector<int> rows_;
};

} // namespace tessera::ui
