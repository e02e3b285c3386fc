#pragma once

#include "ui/viewer/tile_loader.h"
#include "ui/viewer/tools.h"

#include <QWidget>

class QTimer;

namespace tessera::ui {

struct Scene;

enum class BackdropKind { Checker, Black, Grey, White };

struct Look {
    Channels channels = allChannels;
    BackdropKind backdrop = BackdropKind::Checker;
    bool tileGrid = false;
    bool rectangles = true;
    /// For a mask: alpha hides nothing, though it can still be seen alone.
    bool ignoresAlpha = false;
    /// Nothing lets the zoom choose.
    std::optional<int> level;
};

/// The zoomable view of one picture. It joins viewport, tiles, overlay and tool, and turns input into their calls.
class TileView : public QWidget {
    Q_OBJECT

public:
    explicit TileView(QWidget* parent = nullptr);

    /// `isSameSubject` keeps zoom and position, as after an edit.
    void setSource(TileSourcePtr source, bool isSameSubject);
    const Look& look() const { return look_; }
    void setLook(const Look& look);
    void setTool(ToolKind kind);
    /// For a picture without rectangles, where the left button would otherwise pan.
    void setOwnTool(std::unique_ptr<Tool> tool);

    const Viewport& viewport() const { return viewport_; }
    void changeViewport(const std::function<void(Viewport&)>& change);
    /// Zooms and pans as little as will show `area` well.
    void bringIntoView(const Rect& area);
    /// Lights up an area of the picture; an empty one, nothing.
    void setDropTarget(const Rect& area);
    const Rect& dropTarget() const { return dropTarget_; }

    Overlay& overlay() { return overlay_; }
    /// For filling in what tools may ask for.
    ToolHost& toolHost() { return host_; }
    TileLoader& tiles() { return tiles_; }

    int level() const;
    /// Whether the tool is answering an arrow key right now.
    bool isNudging() const { return isNudging_; }
    /// Whether the last frame had all its tiles.
    bool isComplete() const { return isComplete_; }
    QPointF toDevice(QPointF widgetPosition) const { return widgetPosition * devicePixelRatioF(); }

Q_SIGNALS:
    void viewportChanged();
    /// The pixel under the pointer, or nothing, and its value if known.
    void pointed(std::optional<tessera::Point> pixel, std::optional<tessera::Rgba> value);

protected:
    bool event(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void keyReleaseEvent(QKeyEvent* event) override;

private:
    enum class Gesture { None, Pan, Navigate, Tool, DragOut };

    void fitToWidget();
    void paintPicture(QPainter& painter, const Scene& scene) const;
    void paintGuides(QPainter& painter);
    void updatePointer();
    bool usesTool() const { return hasOwnTool_ || !overlay_.empty() || overlay_.places().hasRings; }

    Viewport viewport_;
    Overlay overlay_;
    ToolHost host_{overlay_, viewport_};
    std::unique_ptr<Tool> tool_;
    TileLoader tiles_;
    Look look_;

    /// Runs while the view is moving.
    QTimer* restTimer_;
    Rect dropTarget_;
    /// Where the view lay in its window when it last showed this subject, and how large that window was.
    std::optional<std::pair<QPoint, QSize>> paintedAt_;
    Gesture gesture_ = Gesture::None;
    QPointF gesturePosition_;
    std::optional<QPointF> pointer_;
    int wheelRemainder_ = 0;
    bool spaceIsDown_ = false;
    bool isComplete_ = false;
    bool hasOwnTool_ = false;
    bool isNudging_ = false;
};

} // namespace tessera::ui
