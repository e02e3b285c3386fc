#include "ui/viewer/tools.h"

namespace tessera::ui {
namespace {

class SelectTool final : public Tool {
public:
    using Tool::Tool;

    void paint(QPainter& painter) const override {
        if (isDragging())
            paintDragOutline(painter, host_.viewport.toDevice(sweptRect()), true);
    }

private:
    // Shift starts a rubber band even where sprites leave no free space.
    void pressed() override { onSelection_ = !start_.modifiers.testFlag(Qt::ShiftModifier) && pickOnPress(); }
    void clicked() override { pickOnClick(); }

    void dragStarted() override {
        if (!onSelection_)
            return;
        cancel();
        host_.dragOut();
    }

    void dropped() override {
        Overlay::Indices chosen = host_.overlay.places().rects.touching(sweptRect());
        if (start_.modifiers.testFlag(Qt::ControlModifier)) {
            std::erase_if(chosen, [&](std::size_t i) { return host_.overlay.isSelected(i); });
            chosen.insert(chosen.begin(), host_.overlay.selected().begin(), host_.overlay.selected().end());
        }
        host_.select(chosen);
    }

    bool onSelection_ = false;
};

} // namespace

std::unique_ptr<Tool> selectTool(const ToolHost& host) {
    return std::make_unique<SelectTool>(host);
}

} // namespace tessera::ui
