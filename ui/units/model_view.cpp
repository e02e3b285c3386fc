#include "ui/units/model_view.h"

#include "ui/browser/thumbnails.h"
#include "ui/common/text.h"
#include "ui/viewer/small_picture.h"

#include <QApplication>
#include <QMouseEvent>
#include <QPainter>

#include <cmath>

namespace tessera::ui {

ModelView::ModelView(Jobs& jobs) : jobs_(jobs), picking_(jobs) {
    setAccessibleName(tr("Model"));
    setAttribute(Qt::WA_OpaquePaintEvent);
    setFocusPolicy(Qt::StrongFocus);
    setMinimumSize(120, 90);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    rest_.setSingleShot(true);
    rest_.setInterval(150);
    connect(&rest_, &QTimer::timeout, this, [this] { redraw(false); });
}

void ModelView::setFigure(TexturedFigurePtr figure, const std::optional<render::Camera>& camera) {
    figure_ = std::move(figure);
    picking_.cancel();
    message_.clear();
    if (!figure_)
        frame_ = {};
    if (camera) {
        camera_ = *camera;
        firstSpan_ = camera->span;
    }
    redraw(false);
    update();
}

void ModelView::setTeamColour(glm::vec3 colour) {
    team_ = colour;
    redraw(false);
}

void ModelView::setMessage(const QString& message) {
    setFigure(nullptr, std::nullopt);
    message_ = message;
    setAccessibleDescription(message);
}

void ModelView::setShape(Size shape) {
    shape_ = shape;
    redraw(false);
}

void ModelView::setCamera(const render::Camera& camera) {
    camera_ = camera;
    redraw(false);
}

QRect ModelView::pictureArea() const {
    if (shape_.empty())
        return rect();
    QRect area({}, QSize(shape_.width, shape_.height).scaled(size(), Qt::KeepAspectRatio).expandedTo({1, 1}));
    area.moveCenter(rect().center());
    return area;
}

Size ModelView::pictureSize() const {
    const QSize device = pictureArea().size() * devicePixelRatioF();
    return {std::clamp(device.width(), 1, render::Shot::largestSide),
            std::clamp(device.height(), 1, render::Shot::largestSide)};
}

render::Shot ModelView::shot() const {
    return figure_->shot(camera_, pictureSize(), team_);
}

void ModelView::redraw(bool isMoving) {
    isMoving ? rest_.start() : rest_.stop();
    isFrameOutdated_ = true;
    drawNext();
}

void ModelView::drawNext() {
    // A frame that has begun is finished, or else none would be while the view moves.
    if (isDrawing_ || !isFrameOutdated_ || !figure_)
        return;
    isFrameOutdated_ = false;
    isDrawing_ = true;
    render::Shot next = shot();
    next.samples = rest_.isActive() ? 1 : next.size.area() <= 1'500'000 ? 3 : 2;
    jobs_.run(
        {}, this,
        [next](Progress& progress) {
            Image pixels(next.size);
            render::draw(next, pixels, progress);
            return premultipliedImage(pixels);
        },
        [this](QImage frame) {
            isDrawing_ = false;
            frame_ = figure_ ? std::move(frame) : QImage();
            message_ = figure_ ? QString() : message_;
            update();
            drawNext();
        },
        [this](const Error& error) {
            isDrawing_ = false;
            frame_ = {};
            message_ = figure_ ? sentence(errorText(error)) : message_;
            update();
            drawNext();
        });
}

void ModelView::paintEvent(QPaintEvent*) {
    QPainter painter(this);
    const QRect area = pictureArea();
    if (area != rect())
        painter.fillRect(rect(), palette().window());
    QLinearGradient backdrop(area.topLeft(), area.bottomLeft());
    backdrop.setStops({{0, QColor(modelBackdrop).darker(135)}, {1, QColor(modelBackdrop).lighter(125)}});
    painter.fillRect(area, backdrop);
    if (!frame_.isNull()) {
        // While the widget is being resized, the last frame keeps its proportions.
        QRect target({}, frame_.size().scaled(area.size(), Qt::KeepAspectRatio));
        target.moveCenter(area.center());
        painter.drawImage(
            frame_.width() == pictureSize().width && frame_.height() == pictureSize().height ? area : target, frame_);
    }
    painter.setPen(Qt::white);
    painter.drawText(area.adjusted(24, 24, -24, -24), Qt::AlignCenter | Qt::TextWordWrap, wrappable(message_));
}

void ModelView::resizeEvent(QResizeEvent*) {
    redraw(true);
}

glm::vec2 ModelView::sharesOf(QPointF pixels) const {
    return glm::vec2(pixels.x(), -pixels.y()) /
           static_cast<float>(std::min(pictureArea().width(), pictureArea().height()));
}

void ModelView::move(const render::Camera& camera) {
    if (!figure_)
        return;
    camera_ = camera;
    redraw(true);
    Q_EMIT cameraMoved();
}

void ModelView::orbit(QPointF degrees) {
    move({{std::remainder(camera_.angles.azimuth - degrees.x(), 360),
           std::clamp(camera_.angles.elevation + degrees.y(), -90.0, 90.0)},
          camera_.target,
          camera_.span});
}

void ModelView::zoom(double steps, QPointF towards) {
    render::Camera closer = camera_.movedBy(sharesOf(towards));
    closer.span =
        std::clamp(camera_.span * static_cast<float>(std::pow(1.15, -steps)), firstSpan_ / 200, firstSpan_ * 20);
    move(closer.movedBy(-sharesOf(towards)));
}

void ModelView::pickAt(QPointF position, bool isDoubleClick) {
    if (!figure_ || !pictureArea().contains(position.toPoint()))
        return;
    const QPoint pixel = ((position - pictureArea().topLeft()) * devicePixelRatioF()).toPoint();
    picking_.run(
        {},
        [seen = shot(), pixel](Progress&) {
            const std::optional<std::size_t> material = render::materialAt(seen, {pixel.x(), pixel.y()});
            return material ? seen.scene->materials[*material].base : std::nullopt;
        },
        [this, isDoubleClick](std::optional<std::size_t> texture) {
            if (texture)
                Q_EMIT texturePicked(*texture, isDoubleClick);
        });
}

void ModelView::mousePressEvent(QMouseEvent* event) {
    lastPointer_ = event->position();
    hasDragged_ = false;
}

void ModelView::mouseMoveEvent(QMouseEvent* event) {
    const QPointF by = event->position() - lastPointer_;
    const Qt::MouseButtons buttons = event->buttons() & (Qt::LeftButton | Qt::MiddleButton);
    if (!buttons || (!hasDragged_ && by.manhattanLength() < QApplication::startDragDistance() / 2.0))
        return;
    const bool isFirst = !std::exchange(hasDragged_, true);
    lastPointer_ = event->position();
    if (isFirst && figure_ && event->modifiers().testFlag(Qt::ControlModifier))
        Q_EMIT dragRequested();
    else if (buttons.testFlag(Qt::MiddleButton) || event->modifiers().testFlag(Qt::ShiftModifier))
        move(camera_.movedBy(-sharesOf(by)));
    else
        orbit(by * 0.4);
}

void ModelView::mouseReleaseEvent(QMouseEvent* event) {
    if (event->button() == Qt::LeftButton && !hasDragged_)
        pickAt(event->position(), false);
}

void ModelView::mouseDoubleClickEvent(QMouseEvent* event) {
    // So that its release is no click of its own.
    hasDragged_ = true;
    lastPointer_ = event->position();
    if (event->button() == Qt::LeftButton)
        pickAt(event->position(), true);
}

void ModelView::wheelEvent(QWheelEvent* event) {
    constexpr double notch = 120;
    zoom(event->angleDelta().y() / notch, event->position() - QRectF(pictureArea()).center());
}

void ModelView::keyPressEvent(QKeyEvent* event) {
    const int key = event->key();
    const QPointF direction((key == Qt::Key_Right) - (key == Qt::Key_Left),
                            (key == Qt::Key_Down) - (key == Qt::Key_Up));
    if (!direction.isNull() && event->modifiers().testFlag(Qt::ShiftModifier))
        move(camera_.movedBy(-0.04F * glm::vec2(direction.x(), -direction.y())));
    else if (!direction.isNull())
        orbit(5 * direction);
    else if (key == Qt::Key_Plus || key == Qt::Key_Equal || key == Qt::Key_Minus)
        zoom(key == Qt::Key_Minus ? -1 : 1);
    else if ((key == Qt::Key_F && event->modifiers() == Qt::NoModifier) || key == Qt::Key_Home)
        Q_EMIT fitWanted();
    else
        QWidget::keyPressEvent(event);
}

} // namespace tessera::ui
