#include "ui/viewer/tile_view.h"

#include "ui/common/drops.h"
#include "ui/common/text.h"
#include "ui/viewer/compositor.h"
#include "ui/viewer/grid.h"
#include "ui/viewer/guides.h"

#include <QMouseEvent>
#include <QPainter>
#include <QScopedValueRollback>
#include <QTimer>

#include <cmath>

namespace tessera::ui {
namespace {

/// The pixel grid shows from this zoom on.
constexpr double closestGrid = 12;

Backdrop backdropFor(BackdropKind kind, const QPalette& palette, double ratio) {
    const bool dark = palette.window().color().lightness() < 128;
    Backdrop backdrop{palette.window().color().darker(dark ? 150 : 118).rgb(), dark ? 0xFF77777C : 0xFFFFFFFF,
                      dark ? 0xFF66666B : 0xFFE2E2E4, qRound(8 * ratio)};
    if (kind != BackdropKind::Checker)
        backdrop.light = backdrop.dark = kind == BackdropKind::Black  ? 0xFF000000
                                         : kind == BackdropKind::Grey ? 0xFF808080
                                                                      : 0xFFFFFFFF;
    return backdrop;
}

} // namespace

TileView::TileView(QWidget* parent) : QWidget(parent), tool_(selectTool(host_)), restTimer_(new QTimer(this)) {
    setAccessibleName(tr("Picture"));
    setAttribute(Qt::WA_OpaquePaintEvent);
    setFocusPolicy(Qt::StrongFocus);
    setMouseTracking(true);
    setMinimumSize(120, 90);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    restTimer_->setSingleShot(true);
    restTimer_->setInterval(150);
    connect(restTimer_, &QTimer::timeout, this, qOverload<>(&QWidget::update));
    connect(&tiles_, &TileLoader::arrived, this, qOverload<>(&QWidget::update));
}

void TileView::setSource(TileSourcePtr source, bool isSameSubject) {
    isComplete_ = false;
    if (!isSameSubject) {
        tool_->cancel();
        paintedAt_.reset();
    }
    if (source)
        viewport_.setPicture(source->size());
    if (!isSameSubject)
        viewport_.fit();
    tiles_.setSource(std::move(source), isSameSubject, look_.ignoresAlpha);
    update();
    Q_EMIT viewportChanged();
}

void TileView::setLook(const Look& look) {
    look_ = look;

    isComplete_ = false;
    update();
    Q_EMIT viewportChanged();
}

void TileView::setDropTarget(const Rect& area) {
    if (dropTarget_ != area)
        update();
    dropTarget_ = area;
}

void TileView::setTool(ToolKind kind) {
    tool_ = kind == ToolKind::Select ? selectTool(host_)
            : kind == ToolKind::Move ? moveTool(host_)
                                     : rectangleTool(host_);
    update();
}

void TileView::setOwnTool(std::unique_ptr<Tool> tool) {
    tool_ = std::move(tool);
    hasOwnTool_ = true;
    update();
}

void TileView::changeViewport(const std::function<void(Viewport&)>& change) {
    change(viewport_);
    isComplete_ = false;
    restTimer_->start();
    update();
    Q_EMIT viewportChanged();
}

void TileView::bringIntoView(const Rect& area) {
    const double longest = std::max({area.width, area.height, 1});
    const bool isSpeck = longest * viewport_.scale() < 16;
    if (!isSpeck && viewport_.visible().contains(area))
        return;
    changeViewport([&](Viewport& viewport) {
        if (isSpeck)
            viewport.zoomTo(std::min(4.0, std::exp2(std::floor(std::log2(viewport.device().height() / longest / 2)))),
                            viewport.centre());
        viewport.centreOn({area.x + area.width / 2.0, area.y + area.height / 2.0});
    });
}

int TileView::level() const {
    const int count = tiles_.source() ? tiles_.source()->levelCount() : 1;
    const int natural = viewport_.levelFor(count);
    // A much finer level than the zoom needs would be more tiles than the cache holds.
    return look_.level ? std::clamp(*look_.level, std::max(0, natural - 1), count - 1) : natural;
}

void TileView::fitToWidget() {
    const QSize device(static_cast<int>(std::ceil(width() * devicePixelRatioF())),
                       static_cast<int>(std::ceil(height() * devicePixelRatioF())));
    host_.dragDistance = 6 * devicePixelRatioF();
    if (device == viewport_.device())
        return;
    // In a window that keeps its size, a panel has come or gone, and a zoomed picture stays where it is on the screen.
    if (!viewport_.isFitted() && paintedAt_ && paintedAt_->second == window()->size()) {
        const QPoint corner = mapTo(window(), QPoint());
        viewport_.moveDevice(device, toDevice(corner - std::exchange(paintedAt_->first, corner)));
    } else {
        viewport_.setDevice(device);
        paintedAt_.reset();
    }
    Q_EMIT viewportChanged();
}

void TileView::resizeEvent(QResizeEvent*) {
    fitToWidget();
}

void TileView::paintEvent(QPaintEvent*) {
    fitToWidget();
    const double ratio = devicePixelRatioF();
    QPainter painter(this);
    Backdrop backdrop = backdropFor(look_.backdrop, palette(), ratio);
    if (!tiles_.source())
        return painter.fillRect(rect(), backdrop.outside);

    paintedAt_ = {mapTo(window(), QPoint()), window()->size()};
    constexpr Channels alpha = 8;

    backdrop.followsPixels = viewport_.scale() >= closestGrid * ratio;
    tiles_.setChannels(look_.ignoresAlpha && look_.channels != alpha ? look_.channels & ~alpha : look_.channels);
    const int shownLevel = level();
    isComplete_ = tiles_.want(visibleTiles(viewport_, shownLevel), {Navigator::tileFor(viewport_.picture())}) == 0;
    const double levelScale = std::ldexp(viewport_.scale(), shownLevel);
    const bool smooth = levelScale < 1 && isComplete_ && !restTimer_->isActive() && gesture_ == Gesture::None;

    // From here on, units are device pixels, and the frame starts on a whole one.
    const QPointF corner = painter.deviceTransform().map(QPointF());
    painter.scale(1 / ratio, 1 / ratio);
    painter.translate(corner.toPoint() - corner);
    paintPicture(painter, {viewport_, shownLevel, tiles_.source()->levelCount(), backdrop, smooth,
                           [this](const TileKey& key) { return tiles_.find(key); }});
    paintGuides(painter);
    updatePointer();
}

void TileView::paintPicture(QPainter& painter, const Scene& scene) const {
    const double ratio = devicePixelRatioF();
    const QSize device = viewport_.device();
    const Size own = tiles_.source()->tileSize();
    Compositor compositor(scene);
    const Grid pixelGrid(viewport_, scene.level, {1, 1}, closestGrid * ratio, qRgb(128, 128, 128));
    // Where rectangles mark the format's tiles, those lie in level 0.
    const int tileLevel = overlay_.empty() ? scene.level : 0;
    const Size tile = own.empty() ? Size{tileSide, tileSide} : own;
    const Grid tileGrid = look_.tileGrid ? Grid(viewport_, tileLevel, tile, 4, qRgb(255, 0, 170)) : Grid();
    const Outlines outlines = overlay_.outlines(viewport_, !look_.rectangles, qRound(ratio));
    QImage pixels(device.width(), Strip::heightFor(device.width()), QImage::Format_RGB32);
    for (int top = 0; top < device.height(); top += pixels.height()) {
        const Strip strip{reinterpret_cast<QRgb*>(pixels.bits()), device.width(), top,
                          std::min(top + pixels.height(), device.height())};
        compositor.draw(strip);
        pixelGrid.draw(strip);
        tileGrid.draw(strip);
        outlines.draw(strip);
        painter.drawImage(0, top, pixels, 0, 0, strip.width, strip.end - top);
    }
}

void TileView::paintGuides(QPainter& painter) {
    const double ratio = devicePixelRatioF();

    if (level() == 0)
        paintValues(painter, viewport_, tiles_, ratio);
    if (usesTool())
        tool_->paint(painter);
    if (!dropTarget_.empty())
        paintDropMark(painter, viewport_.toDevice(dropTarget_), palette());
    Navigator(viewport_, ratio).paint(painter, viewport_, tiles_.find(Navigator::tileFor(viewport_.picture())));
    if (pointer_ && gesture_ == Gesture::None)
        if (const Overlay::Indices under = overlay_.at(viewport_.pixelAt(*pointer_)); !under.empty())
            paintTag(painter, viewport_, *pointer_, shown(overlay_.places().entries[under.front()]->name), ratio);
}

void TileView::updatePointer() {
    const Point pixel = viewport_.pixelAt(pointer_.value_or(QPointF()));
    if (pointer_ && tiles_.source() && Rect::of(viewport_.picture()).contains(pixel))
        Q_EMIT pointed(pixel, valueAt(tiles_, level(), pixel));
    else
        Q_EMIT pointed(std::nullopt, std::nullopt);
    setCursor(gesture_ == Gesture::Pan ? Qt::ClosedHandCursor
              : spaceIsDown_           ? Qt::OpenHandCursor
              : pointer_ && usesTool() ? tool_->cursorAt(*pointer_)
                                       : Qt::ArrowCursor);
}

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

void TileView::mousePressEvent(QMouseEvent* event) {
    gesturePosition_ = toDevice(event->position());
    if (!tiles_.source() || (event->button() != Qt::LeftButton && event->button() != Qt::MiddleButton))
        return;
    if (event->button() == Qt::MiddleButton || spaceIsDown_)
        gesture_ = Gesture::Pan;
    else if (Navigator(viewport_, devicePixelRatioF()).box.contains(gesturePosition_))
        gesture_ = Gesture::Navigate;
    else if (usesTool())
        gesture_ = Gesture::Tool;
    else
        // A picture that is wholly in view has no use for panning.
        gesture_ = host_.dragOut && (viewport_.showsEverything() || event->modifiers().testFlag(Qt::ControlModifier))
                       ? Gesture::DragOut
                       : Gesture::Pan;
    if (gesture_ == Gesture::Tool)
        tool_->press({gesturePosition_, event->modifiers()});
    mouseMoveEvent(event);
}

void TileView::mouseMoveEvent(QMouseEvent* event) {
    const QPointF at = toDevice(event->position());
    pointer_ = at;
    // A drag to another program ends without a release.
    if (event->buttons() == Qt::NoButton)
        gesture_ = Gesture::None;
    if (gesture_ == Gesture::Pan) {
        const QPoint by = (at - gesturePosition_).toPoint();
        gesturePosition_ += by;
        changeViewport([&](Viewport& viewport) { viewport.panBy(by); });
    } else if (const Navigator navigator(viewport_, devicePixelRatioF());
               gesture_ == Gesture::Navigate && !navigator.box.isEmpty()) {
        changeViewport([&](Viewport& viewport) { viewport.centreOn(navigator.toPicture(at, viewport.picture())); });
    } else if (gesture_ == Gesture::Tool) {
        tool_->move({at, event->modifiers()});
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
