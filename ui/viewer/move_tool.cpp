#include "ui/viewer/tools.h"

namespace tessera::ui {
namespace {

class MoveTool final : public Tool {
public:
    using Tool::Tool;

    bool nudge(Point by) override {
        if (host_.overlay.selected().empty())
            return false;
        moveBy(by);
        return true;
    }

    void paint(QPainter& painter) const override {
        if (!isDragging() || !onSelection_)
            return;
        const bool allowed = host_.overlay.canMoveBy(travel(), host_.viewport.picture());
        for (const std::size_t i : host_.overlay.selected())
            paintDragOutline(painter, host_.viewport.toDevice(host_.overlay.rect(i).moved(travel())), allowed);
    }

    Qt::CursorShape cursorAt(QPointF position) const override {
        return host_.overlay.at(host_.viewport.pixelAt(position)).empty() ? Qt::ArrowCursor : Qt::SizeAllCursor;
    }

private:
    void pressed() override { onSelection_ = pickOnPress(); }
    void clicked() override { pickOnClick(); }

    void dropped() override {
        if (onSelection_ && travel() != Point())
            moveBy(travel());
    }

    void moveBy(Point by) const {
        if (host_.overlay.canMoveBy(by, host_.viewport.picture()))
            host_.moveSelected(by);
        else
            host_.refuse();
    }

    bool onSelection_ = false;
};

} // namespace

std::unique_ptr<Tool> moveTool(const ToolHost& host) {
    return std::make_unique<MoveTool>(host);
}

} // namespace tessera::ui
