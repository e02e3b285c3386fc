#pragma once

#include "ui/viewer/tile.h"
#include "ui/viewer/value_reader.h"
#include "ui/viewer/viewport.h"

#include <QImage>

class QPainter;

/// What is drawn over the picture to help read it. Painters are in device pixels; `ratio` is the screen's scale factor.
namespace tessera::ui {

/// Whether a pixel has room for its values.
bool showsValues(const Viewport& viewport, double ratio);
/// Writes each pixel's channels inside it.
void paintValues(QPainter& painter, const Viewport& viewport, const ValueReader& values, double ratio);
/// A frame around those pixels that shows on any picture.
void paintMark(QPainter& painter, const Viewport& viewport, const Rect& area, double ratio);
/// A name on a dark plate, near `at` and inside the view.
void paintTag(QPainter& painter, const Viewport& viewport, QPointF at, const QString& text, double ratio);

/// A small map of a picture that is larger than the view.
struct Navigator {
    Navigator(const Viewport& viewport, double ratio);

    /// The tile that it shows.
    static TileKey tileFor(Size picture);
    void paint(QPainter& painter, const Viewport& viewport, const Tile* overview) const;
    QPointF toPicture(QPointF device, Size picture) const;

    /// Empty when it is not needed.
    QRectF box;
};

} // namespace tessera::ui
