#pragma once

#include "core/game/models/textured_figure.h"
#include "ui/common/jobs.h"

#include <QImage>
#include <QTimer>
#include <QWidget>

namespace tessera::ui {

using TexturedFigurePtr = std::shared_ptr<const game::TexturedFigure>;

/// Shows a model, and lets the user orbit, zoom and pan. Its frames are drawn on a worker, with smooth edges at rest.
class ModelView : public QWidget {
    Q_OBJECT

public:
    explicit ModelView(Jobs& jobs);

    /// Without a camera, it keeps the present one. Null shows nothing.
    void setFigure(TexturedFigurePtr figure, const std::optional<render::Camera>& camera);
    const TexturedFigurePtr& figure() const { return figure_; }
    void setTeamColour(glm::vec3 colour);
    /// Shown in place of a figure.
    void setMessage(const QString& message);
    /// The picture then has these proportions, and does not fill the widget.
    void setShape(Size shape);

    const render::Camera& camera() const { return camera_; }
    void setCamera(const render::Camera& camera);
    /// In steps; out for a negative number.
    void zoom(double steps, QPointF towards = {});
    /// What is in view, in device pixels. There must be a figure.
    render::Shot shot() const;
    Size pictureSize() const;
    /// Whether the frame on screen is the finished one.
    bool isAtRest() const { return !isDrawing_ && !rest_.isActive(); }
    const QImage& frame() const { return frame_; }

Q_SIGNALS:
    /// By the user.
    void cameraMoved();
    void fitWanted();
    /// With the index of the texture there.
    void texturePicked(std::size_t texture, bool isDoubleClick);
    void dragRequested();

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    QRect pictureArea() const;
    /// The offset from the middle, to the right and up, as fractions of the picture's shorter side.
    glm::vec2 sharesOf(QPointF pixels) const;
    void orbit(QPointF degrees);
    void move(const render::Camera& camera);
    void pickAt(QPointF position, bool isDoubleClick);
    void redraw(bool isMoving);
    void drawNext();

    Jobs& jobs_;
    LatestJob picking_;
    TexturedFigurePtr figure_;
    render::Camera camera_;
    /// The span of the figure's initial camera, which limits the zoom.
    float firstSpan_ = 1;
    glm::vec3 team_{1};
    Size shape_;
    QString message_;
    QImage frame_;
    /// Runs while the view is moving.
    QTimer rest_;
    bool isDrawing_ = false;
    bool isFrameOutdated_ = false;
    QPointF lastPointer_;
    bool hasDragged_ = false;
};

} // namespace tessera::ui
