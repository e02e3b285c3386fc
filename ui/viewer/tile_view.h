#pragma once

#include "ui/viewer/tile_loader.h"
#include "ui/viewer/tools.h"
#include "ui/viewer/value_reader.h"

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
    /// In stops, for a picture of floats.
    float exposure = 0;
    /// What shows as black and as white, with 1 as full scale.
    float low = 0;
    float high = 1;
};

/// How a second picture is shown with the first.
struct Comparing {
    enum class Mode { Wipe, Flip, SideBySide, Difference };

    Mode mode = Mode::Wipe;
    /// Whether flipping has the second in view.
    bool isFlipped = false;
    float gain = 8;
    std::array<QString, 2> names;
};

/// The zoomable view of one picture. It joins viewport, tiles, overlay and tool, and turns input into their calls.
class TileView : public QWidget {
    Q_OBJECT

public:
    explicit TileView(QWidget* parent = nullptr);

    /// Keeps zoom and position for a picture of the same size, or for any with `isSameSubject`, as after an edit.
    void setSource(TileSourcePtr source, bool isSameSubject);
    /// Compares two pictures, which may differ in size.
    void setSources(const TileSourcePtr& first, const TileSourcePtr& second);
    bool hasTwo() const { return second_ != nullptr; }
    /// The second picture or the difference, where that fills the view. Else null.
    TileSourcePtr otherInView() const;
    const Comparing& comparing() const { return comparing_; }
    void setComparing(const Comparing& comparing);
    const Look& look() const { return look_; }
    void setLook(const Look& look);
    void setTool(ToolKind kind);
    /// For a picture without rectangles, where the left button would otherwise pan.
    void setOwnTool(std::unique_ptr<Tool> tool);

    const Viewport& viewport() const { return viewport_; }
    void changeViewport(const std::function<void(Viewport&)>& change);
    /// Zooms and pans as little as will show `area` well.
    void bringIntoView(const Rect& area);
    /// Highlights an area of the picture; an empty area clears the highlight.
    void setDropTarget(const Rect& area);
    const Rect& dropTarget() const { return dropTarget_; }

    /// Empty for none.
    const Rect& region() const { return region_; }
    void setRegion(const Rect& region);
    void markPixel(Point pixel);
    /// The pixel under the pointer, or else the marked one.
    std::optional<Point> pointedPixel() const;
    /// Each picture's stored value at pointedPixel(), or at the last such pixel. Empty while that is being read.
    QStringList valueTexts() const;
    bool isReadingValues() const { return !values_[0].isIdle() || !values_[1].isIdle(); }

    Overlay& overlay() { return overlay_; }
    /// For filling in what tools may ask for.
    ToolHost& toolHost() { return host_; }
    TileLoader& tiles() { return tiles_; }

    int level() const;
    /// Whether the tool is answering an arrow key right now.
    bool isNudging() const { return isNudging_; }
    /// Whether the last frame had all its tiles.
    bool isComplete() const { return isComplete_; }
    /// In side-by-side mode, the position within either half.
    QPointF toDevice(QPointF widgetPosition) const;

Q_SIGNALS:
    void viewportChanged();
    /// pointedPixel() or valueTexts() may have changed.
    void pointed();
    void regionChanged();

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
    enum class Gesture { None, Pan, Navigate, Tool, DragOut, Region, Wipe };

    void fitToWidget();
    void showPicture(TileSourcePtr source, bool isSameSubject);
    void fillOtherTiles(bool keepShowing);
    bool isSideBySide() const { return second_ && comparing_.mode == Comparing::Mode::SideBySide; }
    /// In device pixels. Nothing unless it wipes.
    std::optional<int> wipeColumn() const;
    bool isOnWipe(QPointF at) const;
    Gesture gestureFor(const QMouseEvent& event) const;
    /// Asks for the tiles in view. Returns whether all are there.
    bool want(TileLoader& tiles) const;
    /// `side` is 0 for the first picture, and 1 for the second or the difference.
    void paintSide(QPainter& painter, std::size_t side, int left, int right);
    void paintPicture(QPainter& painter, const Scene& scene, int left, int right) const;
    void paintGuides(QPainter& painter);
    void paintNames(QPainter& painter) const;
    void updatePointer();
    bool usesTool() const {
        return !selectsRegions_ && (hasOwnTool_ || !overlay_.empty() || overlay_.places().hasRings);
    }

    Viewport viewport_;
    Overlay overlay_;
    ToolHost host_{overlay_, viewport_};
    std::unique_ptr<Tool> tool_;
    TileLoader tiles_;
    Look look_;
    /// Both are null unless two are compared. They are as large as the larger one.
    TileSourcePtr first_;
    TileSourcePtr second_;
    Comparing comparing_;
    /// The tiles of the second picture, or of the difference.
    TileLoader otherTiles_;
    /// The share of the view that the first picture has.
    double wipe_ = 0.5;
    std::array<ValueReader, 2> values_;
    Rect region_;
    Point regionStart_;
    std::optional<Point> marked_;
    std::optional<Point> lastPointed_;

    /// Runs while the view is moving.
    QTimer* restTimer_;
    Rect dropTarget_;
    /// Where the view lay in its window when it last showed this subject, and how large that window was.
    std::optional<std::pair<QPoint, QSize>> paintedAt_;
    Gesture gesture_ = Gesture::None;
    QPointF gesturePosition_;
    /// Side by side, where the half begins that a gesture started in.
    double gestureOffset_ = 0;
    std::optional<QPointF> pointer_;
    int wheelRemainder_ = 0;
    bool spaceIsDown_ = false;
    bool isComplete_ = false;
    bool hasOwnTool_ = false;
    bool selectsRegions_ = false;
    bool isNudging_ = false;
};

} // namespace tessera::ui
