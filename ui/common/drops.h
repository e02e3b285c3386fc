#pragma once

#include <QDropEvent>
#include <QPainter>
#include <QPalette>

namespace tessera::ui {

/// Accepts only as a copy, since after a move the source would delete its files. Returns whether it accepted.
inline bool acceptAsCopy(QDropEvent& drag, bool isWanted) {
    drag.setDropAction(Qt::CopyAction);
    drag.setAccepted(isWanted && drag.possibleActions().testFlag(Qt::CopyAction));
    return drag.isAccepted();
}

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
