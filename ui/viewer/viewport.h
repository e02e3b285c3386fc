#pragma once

#include "core/image/geometry.h"

#include <QPointF>
#include <QRect>

namespace tessera::ui {

/// Which part of a picture a view shows. "Device" means the view's real pixels, whatever the screen's scale factor.
class Viewport {
public:
    Size picture() const { return picture_; }
    QSize device() const { return device_; }
    /// Device pixels for each pixel of level 0.
    double scale() const { return scale_; }

    bool isFitted() const { return isFitted_; }
    /// From now on, a fit enlarges by any factor.
    void fitByAnyFactor() { fitsByAnyFactor_ = true; }

    void setPicture(Size picture);
    /// Keeps the centre where it is, or the fit if there is one.
    void setDevice(QSize device);
    /// For a view whose corner has moved that far: the picture stays where it was on the screen.
    void moveDevice(QSize device, QPointF by);

    QPointF toPicture(QPointF device) const { return (device - offset_) / scale_; }
    QPointF toDevice(QPointF picture) const { return picture * scale_ + offset_; }
    Point pixelAt(QPointF device) const;
    /// The device pixels that show `rect`, clamped to a little beyond the view.
    QRect toDevice(const Rect& rect) const;
    /// The part of the picture that is in view.
    Rect visible() const;
    bool showsEverything() const { return visible() == Rect::of(picture_); }
    /// The level with at least one pixel for each device pixel.
    int levelFor(int levelCount) const;

    /// Keeps what is at `anchor` in place.
    void zoomTo(double scale, QPointF anchor);
    /// Along the ladder … 1/2, 2/3, 1, 2, 3, 4, 6, 8 …
    void zoomBySteps(int steps, QPointF anchor);
    /// Enlarges only by whole numbers, so that pixels stay even. The fit lasts until the next zoom or pan.
    void fit();
    void panBy(QPointF device);
    void centreOn(QPointF picture);
    QPointF centre() const { return {device_.width() / 2.0, device_.height() / 2.0}; }

    static constexpr double largestScale = 256;

private:
    double fittingScale() const;
    void setOffset(QPointF offset);

    Size picture_{1, 1};
    QSize device_{1, 1};
    double scale_ = 1;
    /// Where the picture's corner is; always a whole number of device pixels, which keeps the picture sharp.
    QPointF offset_;
    bool isFitted_ = true;
    bool fitsByAnyFactor_ = false;
};

} // namespace tessera::ui
