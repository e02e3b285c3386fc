#include "ui/viewer/tools.h"

#include <QPainter>

#include <cmath>

namespace tessera::ui {

void Tool::press(const Pointer& pointer) {
    start_ = pointer;
    from_ = to_ = host_.viewport.toPicture(pointer.position);
    isPressed_ = true;
    isDragging_ = false;
    pressed();
}

void Tool::move(const Pointer& pointer) {
    to_ = host_.viewport.toPicture(pointer.position);
    if (isPressed_ && !isDragging_ && (pointer.position - start_.position).manhattanLength() >= host_.dragDistance) {
        isDragging_ = true;
        dragStarted();
    }
}

void Tool::release(const Pointer& pointer) {
    to_ = host_.viewport.toPicture(pointer.position);
    const bool wasDragging = std::exchange(isDragging_, false);
    const bool wasPressed = std::exchange(isPressed_, false);
    if (!wasPressed)
        return;
    if (wasDragging)
        dropped();
    else
        clicked();
}

Point Tool::travel() const {
    return {qRound(to_.x() - from_.x()), qRound(to_.y() - from_.y())};
}

Rect Tool::sweptRect() const {
    const auto pixel = [](QPointF at) {
        return Rect{static_cast<int>(std::floor(at.x())), static_cast<int>(std::floor(at.y())), 1, 1};
    };
    return pixel(from_).united(pixel(to_));
}

bool Tool::pickOnPress() {
    const Overlay& overlay = host_.overlay;
    const Overlay::Indices under = overlay.at(host_.viewport.pixelAt(start_.position));
    const auto selectedUnder = std::ranges::find_if(under, [&](std::size_t i) { return overlay.isSelected(i); });
    if (under.empty())
        return false;
    if (start_.modifiers.testFlag(Qt::AltModifier)) {
        host_.select({selectedUnder == under.end() ? under[1 % under.size()]
                                                   : under[(selectedUnder - under.begin() + 1) % under.size()]});
    } else if (start_.modifiers.testFlag(Qt::ControlModifier)) {
        Overlay::Indices chosen = overlay.selected();
        const bool added = std::erase(chosen, under.front()) == 0;
        if (added)
            chosen.push_back(under.front());
        host_.select(chosen);
        return added;
    } else if (selectedUnder == under.end()) {
        host_.select({under.front()});
    }
    return true;
}

void Tool::pickOnClick() {
    if (start_.modifiers.testAnyFlags(Qt::AltModifier | Qt::ControlModifier))
        return;
    Overlay::Indices under = host_.overlay.at(host_.viewport.pixelAt(start_.position));
    under.resize(std::min<std::size_t>(under.size(), 1));
    if (under != host_.overlay.selected())
        host_.select(under);
}

void paintDragOutline(QPainter& painter, const QRect& box, bool allowed) {
    QColor colour(allowed ? colours::selected : colours::fault);
    painter.setPen(colour);
    colour.setAlpha(allowed ? 60 : 120);
    painter.setBrush(colour);
    painter.drawRect(box.adjusted(-1, -1, 0, 0));
}

} // namespace tessera::ui
