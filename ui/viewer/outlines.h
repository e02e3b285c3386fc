#pragma once

#include "ui/viewer/strip.h"

#include <QRect>

#include <vector>

namespace tessera::ui {

/// The rectangles to draw in one frame, sorted by strip. QPainter is too slow for tens of thousands of them.
class Outlines {
public:
    explicit Outlines(QSize frame);

    /// Just outside `inner`, so that none of the sprite is hidden. Later ones lie on top.
    void add(const QRect& inner, int thickness, QRgb colour);
    void draw(const Strip& strip) const;

private:
    struct Outline {
        QRect line;
        QRgb colour;
    };

    int height_;
    int stripHeight_;
    std::vector<std::vector<Outline>> ofStrips_;
};

} // namespace tessera::ui
