#pragma once

#include "ui/viewer/tile_loader.h"
#include "ui/viewer/viewport.h"

#include <QImage>

class QPainter;

/// What is drawn over the picture to help read it. Painters are in device pixels; `ratio` is the screen's scale factor.
namespace tessera::ui {

/// The value under a pixel of level 0, in a level whose tile is there.
std::optional<Rgba> valueAt(TileLoader& tiles, int level, Point pixel);

/// Writes each pixel's channels inside it, once there is room.
void paintValues(QPainter& painter, const Viewport& viewport, TileLoader& tiles, double ratio);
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
