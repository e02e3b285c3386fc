#pragma once

#include "ui/model/context.h"
#include "ui/model/node.h"

#include <QTimer>
#include <QWidget>

class QAction;
class QLabel;
class QSlider;
class QSpinBox;
class QToolButton;

namespace tessera::ui {

/// Under the viewer: plays the frames of an animation, by selecting one after another.
class FrameBar : public QWidget {
    Q_OBJECT

public:
    explicit FrameBar(const Context& context);

    void setPlayAction(QAction* play);
    /// Follows the row that the viewer has just shown or failed to show, which may be null. The bar hides unless the
    /// row is in an animation.
    void follow(const NodePtr& shown);

    bool hasFrames() const { return !frames_.empty(); }
    bool holds(const NodePtr& row) const { return std::ranges::count(frames_, row) > 0; }
    void togglePlaying();
    void pause() { setPlaying(false); }
    /// Pauses, and wraps around at the ends.
    void step(int by);

private:
    void setPlaying(bool isPlaying);
    void select(int index);
    /// The position of the selected frame, which the viewer may not show yet.
    int position() const;

    const Context& context_;
    QToolButton* playButton_;
    QSlider* slider_;
    QLabel* count_;
    QSpinBox* speed_;
    QTimer timer_;
    Nodes frames_;
    NodePtr shown_;
    bool isSelecting_ = false;
};

} // namespace tessera::ui
