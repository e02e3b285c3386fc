#include "ui/viewer/viewport.h"

#include <cmath>

namespace tessera::ui {
namespace {

double nextRung(double scale, int direction) {
    double best = direction > 0 ? Viewport::largestScale : 0;
    for (int exponent = -30; exponent <= 8; ++exponent) {
        for (const double rung : {std::ldexp(1.0, exponent), std::ldexp(exponent >= 1  ? 1.5
                                                                        : exponent < 0 ? 4.0 / 3
                                                                                       : 1.0,
                                                                        exponent)}) {
            if (direction > 0 && rung > scale * 1.01)
                best = std::min(best, rung);
            if (direction < 0 && rung < scale * 0.99)
                best = std::max(best, rung);
        }
    }
    return best;
}

int floorToInt(double value) {
    return static_cast<int>(std::floor(std::clamp<double>(value, -Rect::reach, Rect::reach)));
}

} // namespace

void Viewport::setPicture(Size picture) {
    if (picture == picture_)
        return;
    picture_ = picture;
    if (isFitted_)
        fit();
    else
        setOffset(offset_);
}

void Viewport::setDevice(QSize device) {
    const QPointF before = centre();
    device_ = device.expandedTo({1, 1});
    if (isFitted_)
        fit();
    else
        setOffset(offset_ + centre() - before);
}

void Viewport::moveDevice(QSize device, QPointF by) {
    device_ = device.expandedTo({1, 1});
    setOffset(offset_ - by);
}

Point Viewport::pixelAt(QPointF device) const {
    const QPointF at = toPicture(device);
    return {floorToInt(at.x()), floorToInt(at.y())};
}

QRect Viewport::toDevice(const Rect& rect) const {
    // The first device pixel whose centre lies at or past the edge. Truncating a positive number is a fast floor.
    constexpr double slack = 64;
    const auto edge = [&](int position, double offset, int side) {
        const double beyond = side + slack;
        return static_cast<int>(beyond) -
               static_cast<int>(beyond - std::clamp(position * scale_ + offset - 0.5, -slack, beyond));
    };
    return {QPoint(edge(rect.x, offset_.x(), device_.width()), edge(rect.y, offset_.y(), device_.height())),
            QPoint(edge(rect.right(), offset_.x(), device_.width()) - 1,
                   edge(rect.bottom(), offset_.y(), device_.height()) - 1)};
}

Rect Viewport::visible() const {
    const Point first = pixelAt({0, 0});
    const Point last = pixelAt({device_.width() - 0.5, device_.height() - 0.5});
    return Rect{first.x, first.y, last.x - first.x + 1, last.y - first.y + 1}.intersection(Rect::of(picture_));
}

int Viewport::levelFor(int levelCount) const {
    return std::clamp(static_cast<int>(std::floor(1e-9 - std::log2(scale_))), 0, levelCount - 1);
}

double Viewport::fittingScale() const {
    constexpr double fill = 0.97;
    return fill * std::min(1.0 * device_.width() / picture_.width, 1.0 * device_.height() / picture_.height);
}

void Viewport::zoomTo(double scale, QPointF anchor) {
    const QPointF held = toPicture(anchor);
    scale_ = std::clamp(scale, std::min(1.0, fittingScale()) / 4, largestScale);
    isFitted_ = false;
    setOffset(anchor - held * scale_);
}

void Viewport::zoomBySteps(int steps, QPointF anchor) {
    double scale = scale_;
    for (int i = 0; i < std::abs(steps); ++i)
        scale = nextRung(scale, steps);
    zoomTo(scale, anchor);
}

void Viewport::fit() {
    const double scale = fittingScale();
    scale_ = scale < 1 || fitsByAnyFactor_ ? scale : std::min(std::floor(scale), 32.0);
    setOffset(centre() - QPointF(picture_.width, picture_.height) * scale_ / 2);
    isFitted_ = true;
}

void Viewport::panBy(QPointF device) {
    isFitted_ = false;
    setOffset(offset_ + device);
}

void Viewport::centreOn(QPointF picture) {
    isFitted_ = false;
    setOffset(centre() - picture * scale_);
}

void Viewport::setOffset(QPointF offset) {
    // Some of the picture always stays in view.
    const auto limited = [&](double value, int pictureSide, int deviceSide) {
        const double extent = pictureSide * scale_;
        const double kept = std::min({extent, deviceSide / 2.0, 48.0});
        return std::round(std::clamp(value, kept - extent, deviceSide - kept));
    };
    offset_ = {limited(offset.x(), picture_.width, device_.width()),
               limited(offset.y(), picture_.height, device_.height())};
}

} // namespace tessera::ui
