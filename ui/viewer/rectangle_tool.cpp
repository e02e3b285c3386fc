#include "ui/common/text.h"
#include "ui/viewer/guides.h"
#include "ui/viewer/tools.h"

#include <QPainter>

namespace tessera::ui {
namespace {

/// A grip is the edges that it moves: -1 for left or top, 1 for right or bottom. 0,0 moves the whole record.
constexpr std::array<Point, 8> handles{{{-1, -1}, {1, -1}, {-1, 1}, {1, 1}, {0, -1}, {0, 1}, {-1, 0}, {1, 0}}};

class RectangleTool final : public Tool {
public:
    using Tool::Tool;

    bool nudge(Point by) override {
        if (const auto index = single())
            apply(index, host_.overlay.rect(*index).moved(by));
        return single().has_value();
    }

    void paint(QPainter& painter) const override {
        if (isDragging()) {
            const QRect outline = host_.viewport.toDevice(draft());
            paintDragOutline(painter, outline, fits(grip_ ? single() : std::nullopt, draft()));
            return paintTag(painter, host_.viewport, outline.bottomRight(), sizeText(draft().size()),
                            painter.device()->devicePixelRatioF());
        }
        painter.setPen(Qt::black);
        painter.setBrush(QColor(colours::selected));
        if (const auto index = single())
            for (const Point handle : handles)
                painter.drawRect(handleBox(*index, handle));
    }

    Qt::CursorShape cursorAt(QPointF position) const override {
        const std::optional<Point> handle = handleAt(position);
        if (!handle)
            return host_.overlay.at(host_.viewport.pixelAt(position)).empty() ? Qt::CrossCursor : Qt::ArrowCursor;
        return handle->x == 0           ? Qt::SizeVerCursor
               : handle->y == 0         ? Qt::SizeHorCursor
               : handle->x == handle->y ? Qt::SizeFDiagCursor
                                        : Qt::SizeBDiagCursor;
    }

private:
    std::optional<std::size_t> single() const {
        return host_.overlay.selected().size() == 1 ? std::optional(host_.overlay.selected().front()) : std::nullopt;
    }

    QRectF handleBox(std::size_t index, Point handle) const {
        const Rect rect = host_.overlay.rect(index);
        const QPointF at = host_.viewport.toDevice(
            QPointF(rect.x + rect.width * (handle.x + 1) / 2.0, rect.y + rect.height * (handle.y + 1) / 2.0));
        const double reach = host_.dragDistance * 0.7;
        return {at - QPointF(reach, reach), QSizeF(2 * reach, 2 * reach)};
    }

    std::optional<Point> handleAt(QPointF position) const {
        if (const auto index = single())
            for (const Point handle : handles)
                if (handleBox(*index, handle).contains(position))
                    return handle;
        return std::nullopt;
    }

    Rect draft() const {
        const auto index = single();
        if (!grip_ || !index)
            return sweptRect();
        const Rect rect = host_.overlay.rect(*index);
        const Point by = travel();
        if (*grip_ == Point())
            return rect.moved(by);
        const int left = grip_->x < 0 ? std::min(rect.x + by.x, rect.right() - 1) : rect.x;
        const int top = grip_->y < 0 ? std::min(rect.y + by.y, rect.bottom() - 1) : rect.y;
        return {left, top, std::max(1, rect.right() + (grip_->x > 0 ? by.x : 0) - left),
                std::max(1, rect.bottom() + (grip_->y > 0 ? by.y : 0) - top)};
    }

    bool fits(std::optional<std::size_t> index, const Rect& rect) const {
        return !obstacleFor(rect, host_.viewport.picture(), host_.overlay.places().footprints,
                            index.value_or(SIZE_MAX));
    }

    void apply(std::optional<std::size_t> index, const Rect& rect) const {
        if (!fits(index, rect))
            host_.refuse();
        else if (!index)
            host_.addRect(rect);
        else if (rect != host_.overlay.rect(*index))
            host_.setRect(*index, rect);
    }

    void pressed() override {
        grip_ = handleAt(start_.position);
        if (!grip_ && pickOnPress())
            grip_ = Point();
    }

    void clicked() override {
        if (grip_.value_or(Point()) == Point())
            pickOnClick();
    }

    void dropped() override { apply(grip_ ? single() : std::nullopt, draft()); }

    /// Nothing while drawing a new rectangle.
    std::optional<Point> grip_;
};

} // namespace

std::unique_ptr<Tool> rectangleTool(const ToolHost& host) {
    return std::make_unique<RectangleTool>(host);
}

} // namespace tessera::ui
