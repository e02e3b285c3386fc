#pragma once

#include <QPainter>
#include <QPalette>

namespace tessera::ui {

/// Lights up what a drop would replace.
inline void paintDropMark(QPainter& painter, const QRect& area, const QPalette& palette) {
    QColor colour = palette.color(QPalette::Active, QPalette::Highlight);
    painter.save();
    painter.setPen(QPen(colour, 3));
    colour.setAlpha(90);
    painter.setBrush(colour);
    painter.drawRect(area);
    painter.restore();
}

} // namespace tessera::ui
