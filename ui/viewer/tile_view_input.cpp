// What mouse and keys do in a TileView.
#include "ui/viewer/guides.h"
#include "ui/viewer/tile_view.h"

#include <QMouseEvent>
#include <QScopedValueRollback>

namespace tessera::ui {

bool TileView::event(QEvent* event) {
    if (event->type() == QEvent::NativeGesture) {
        if (const auto* pinch = static_cast<QNativeGestureEvent*>(event);
            pinch->gestureType() == Qt::ZoomNativeGesture) {
            changeViewport([&](Viewport& viewport) {
                viewport.zoomTo(viewport.scale() * (1 + pinch->value()), toDevice(pinch->position()));
            });
            return true;
        }
    } else if (event->type() == QEvent::Enter) {
        spaceIsDown_ = false;
    } else if (event->type() == QEvent::Leave) {
        pointer_.reset();
        update();
    }
    return QWidget::event(event);
}

void TileView::wheelEvent(QWheelEvent* event) {
    constexpr int notch = 120;
    wheelRemainder_ += event->angleDelta().y();
    const int steps = wheelRemainder_ / notch;
    wheelRemainder_ %= notch;
    if (steps != 0)
        changeViewport([&](Viewport& viewport) { viewport.zoomBySteps(steps, toDevice(event->position())); });
}

TileView::Gesture TileView::gestureFor(const QMouseEvent& event) const {
    const bool hasShift = event.modifiers().testFlag(Qt::ShiftModifier);
    if (event.button() == Qt::MiddleButton || spaceIsDown_)
        return Gesture::Pan;
    if (Navigator(viewport_, devicePixelRatioF()).box.contains(gesturePosition_))
        return Gesture::Navigate;
    if (isOnWipe(gesturePosition_))
        return Gesture::Wipe;
    if (host_.dragOut && !hasShift && region_.contains(viewport_.pixelAt(gesturePosition_)))
        return Gesture::DragOut;
    if (usesTool())
        return Gesture::Tool;
    if (selectsRegions_ || (hasShift && host_.dragOut))
        return Gesture::Region;
    // A picture that is wholly in view has no use for panning.
    const bool isTakenOut = viewport_.showsEverything() || event.modifiers().testFlag(Qt::ControlModifier);
    return host_.dragOut && !second_ && isTakenOut ? Gesture::DragOut : Gesture::Pan;
}

void TileView::mousePressEvent(QMouseEvent* event) {
    gesturePosition_ = toDevice(event->position());
    gestureOffset_ = event->position().x() * devicePixelRatioF() - gesturePosition_.x();
    if (!tiles_.source() || (event->button() != Qt::LeftButton && event->button() != Qt::MiddleButton))
        return;
    gesture_ = gestureFor(*event);
    regionStart_ = viewport_.pixelAt(gesturePosition_);
    if (gesture_ == Gesture::Region || gesture_ == Gesture::Tool)
        setRegion({});
    if (gesture_ == Gesture::Tool)
        tool_->press({gesturePosition_, event->modifiers()});
    mouseMoveEvent(event);
}

void TileView::mouseMoveEvent(QMouseEvent* event) {
    // A drag to another program ends without a release.
    if (event->buttons() == Qt::NoButton)
        gesture_ = Gesture::None;
    const QPointF at = gesture_ == Gesture::None ? toDevice(event->position())
                                                 : event->position() * devicePixelRatioF() - QPointF(gestureOffset_, 0);
    pointer_ = at;
    if (gesture_ == Gesture::Pan) {
        const QPoint by = (at - gesturePosition_).toPoint();
        gesturePosition_ += by;
        changeViewport([&](Viewport& viewport) { viewport.panBy(by); });
    } else if (const Navigator navigator(viewport_, devicePixelRatioF());
               gesture_ == Gesture::Navigate && !navigator.box.isEmpty()) {
        changeViewport([&](Viewport& viewport) { viewport.centreOn(navigator.toPicture(at, viewport.picture())); });
    } else if (gesture_ == Gesture::Tool) {
        tool_->move({at, event->modifiers()});
    } else if (gesture_ == Gesture::Wipe) {
        wipe_ = std::clamp(at.x() / viewport_.device().width(), 0.01, 0.99);
        update();
    } else if (gesture_ == Gesture::Region) {
        if (!region_.empty() || (at - gesturePosition_).manhattanLength() >= host_.dragDistance / 2)
            setRegion(Rect::at(regionStart_, {1, 1}).united(Rect::at(viewport_.pixelAt(at), {1, 1})));
    } else if (gesture_ == Gesture::DragOut && (at - gesturePosition_).manhattanLength() >= host_.dragDistance) {
        gesture_ = Gesture::None;
        host_.dragOut();
    }
    if (usesTool())
        update();
    else
        updatePointer();
}

void TileView::mouseReleaseEvent(QMouseEvent* event) {
    const Gesture ended = std::exchange(gesture_, Gesture::None);
    if (ended == Gesture::Tool)
        tool_->release({toDevice(event->position()), event->modifiers()});
    update();
}

void TileView::keyPressEvent(QKeyEvent* event) {
    const int key = event->key();
    const int step = event->modifiers().testFlag(Qt::ShiftModifier) ? 10 : 1;
    const Point by{key == Qt::Key_Left    ? -step
                   : key == Qt::Key_Right ? step
                                          : 0,
                   key == Qt::Key_Up     ? -step
                   : key == Qt::Key_Down ? step
                                         : 0};
    if (key == Qt::Key_Space) {
        spaceIsDown_ = true;
        updatePointer();
    } else if (key == Qt::Key_Escape && gesture_ == Gesture::Tool) {
        tool_->cancel();
        update();
    } else if (key == Qt::Key_Escape && (!region_.empty() || marked_)) {
        setRegion({});
        marked_.reset();
        update();
    } else if (by == Point()) {
        QWidget::keyPressEvent(event);
    } else if (const QScopedValueRollback nudging(isNudging_, true); !usesTool() || !tool_->nudge(by)) {
        changeViewport([&](Viewport& viewport) { viewport.panBy(QPointF(by.x, by.y) * -48); });
    }
}

void TileView::keyReleaseEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Space && !event->isAutoRepeat())
        spaceIsDown_ = false;
    updatePointer();
}

} // namespace tessera::ui
