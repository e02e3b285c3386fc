#pragma once

#include "ui/viewer/overlay.h"

class QPainter;

namespace tessera::ui {

struct Pointer {
    /// In device pixels.
    QPointF position;
    Qt::KeyboardModifiers modifiers;
};

/// What a tool sees, and what it may ask for.
struct ToolHost {
    const Overlay& overlay;
    const Viewport& viewport;
    /// How far the pointer must travel to be a drag, in device pixels.
    double dragDistance = 6;

    std::function<void(const Overlay::Indices&)> select;
    std::function<void()> dragOut;
    std::function<void(Point by)> moveSelected;
    std::function<void(std::size_t index, const Rect&)> setRect;
    std::function<void(const Rect&)> addRect;
    /// Tells the user that the place is taken.
    std::function<void()> refuse;
};

/// What the left button does over a picture with rectangles.
class Tool {
public:
    explicit Tool(const ToolHost& host) : host_(host) {}
    virtual ~Tool() = default;

    void press(const Pointer& pointer);
    void move(const Pointer& pointer);
    void release(const Pointer& pointer);
    void cancel() { isPressed_ = isDragging_ = false; }

    /// Returns whether an arrow key did something.
    virtual bool nudge(Point /*by*/) { return false; }
    /// In device pixels.
    virtual void paint(QPainter& /*painter*/) const {}
    virtual Qt::CursorShape cursorAt(QPointF /*position*/) const { return Qt::ArrowCursor; }

protected:
    virtual void pressed() = 0;
    virtual void dragStarted() {}
    virtual void clicked() {}
    virtual void dropped() {}

    bool isDragging() const { return isDragging_; }
    /// In pixels of the picture, since the press.
    Point travel() const;
    /// The pixels from the press to the pointer, both included.
    Rect sweptRect() const;
    /// Selects what is under the press, as the modifiers say. Returns whether a selected entry is there now.
    bool pickOnPress();
    /// A plain click on one of several selected entries leaves only that one.
    void pickOnClick();

    const ToolHost& host_;
    Pointer start_;

private:
    /// In the picture, so that zooming during a drag keeps the grip.
    QPointF from_;
    QPointF to_;
    bool isPressed_ = false;
    bool isDragging_ = false;
};

/// The view itself selects regions, which every picture has.
enum class ToolKind { Select, Move, Rectangle, Region };

std::unique_ptr<Tool> selectTool(const ToolHost& host);
std::unique_ptr<Tool> moveTool(const ToolHost& host);
std::unique_ptr<Tool> rectangleTool(const ToolHost& host);

/// A tinted box: where something would go, or, in red, cannot.
void paintDragOutline(QPainter& painter, const QRect& box, bool allowed);

} // namespace tessera::ui
