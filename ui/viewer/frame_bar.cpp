#include "ui/viewer/frame_bar.h"

#include "ui/common/icons.h"
#include "ui/model/selection.h"

#include <QAction>
#include <QHBoxLayout>
#include <QLabel>
#include <QScopedValueRollback>
#include <QSlider>
#include <QSpinBox>
#include <QToolButton>

namespace tessera::ui {
namespace {

/// The name without its suffix and its last number, which counts the frames.
QString animationOf(const Node& row) {
    QString stem = row.label.left(row.label.lastIndexOf('.'));
    while (!stem.isEmpty() && stem.back().isDigit())
        stem.chop(1);
    return stem.toCaseFolded();
}

/// The pictures beside the row that are numbered like it, in order. Empty unless it is among several frames.
Nodes framesAround(const Node& row) {
    if (!row.parent || !row.entry() || !row.label.endsWith(u".tga", Qt::CaseInsensitive))
        return {};
    const QString animation = animationOf(row);
    Nodes frames;
    for (const NodePtr& other : row.parent->children)
        if (other->label.startsWith(animation, Qt::CaseInsensitive) && other->entry() &&
            other->label.endsWith(u".tga", Qt::CaseInsensitive) && animationOf(*other) == animation)
            frames.push_back(other);
    // A few real frames have no .meta, and belong to the animation all the same.
    if (frames.size() < 2 || std::ranges::none_of(frames, [](const NodePtr& each) { return each->entry()->isFrame(); }))
        return {};
    std::ranges::stable_sort(frames, {}, [](const NodePtr& each) { return each->label.size(); });
    return frames;
}

} // namespace

FrameBar::FrameBar(const Context& context)
    : context_(context), playButton_(new QToolButton), slider_(new QSlider(Qt::Horizontal)), count_(new QLabel),
      speed_(new QSpinBox) {
    playButton_->setAutoRaise(true);
    slider_->setAccessibleName(tr("Frame"));
    slider_->setPageStep(1);
    speed_->setAccessibleName(tr("Frames a second"));
    speed_->setToolTip(speed_->accessibleName());
    speed_->setSuffix(tr(" fps"));
    speed_->setRange(1, 60);
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(4, 3, 4, 3);
    for (QWidget* part : std::initializer_list<QWidget*>{playButton_, slider_, count_, speed_})
        row->addWidget(part, part == slider_ ? 1 : 0);

    connect(speed_, &QSpinBox::valueChanged, this, [this](int perSecond) { timer_.setInterval(1000 / perSecond); });
    speed_->setValue(15);
    timer_.setTimerType(Qt::PreciseTimer);
    connect(&timer_, &QTimer::timeout, this, [this] {
        // A slow machine plays slowly, and leaves out no frame.
        if (shown_ == context_.selection.current())
            select(position() + 1);
    });
    connect(slider_, &QSlider::valueChanged, this, [this](int index) {
        setPlaying(false);
        select(index);
    });
    connect(&context.selection, &Selection::picked, this, [this] {
        if (!isSelecting_)
            setPlaying(false);
    });
}

void FrameBar::setPlayAction(QAction* play) {
    playButton_->setDefaultAction(play);
}

void FrameBar::follow(const NodePtr& shown) {
    shown_ = shown;
    frames_ = shown ? framesAround(*shown) : Nodes();
    setVisible(hasFrames());
    if (!hasFrames())
        return setPlaying(false);
    const QSignalBlocker quiet(slider_);
    slider_->setRange(0, static_cast<int>(frames_.size()) - 1);
    slider_->setValue(position());
    const auto textAt = [this](std::size_t number) { return tr("Frame %1 of %2").arg(number).arg(frames_.size()); };
    count_->setMinimumWidth(fontMetrics().horizontalAdvance(textAt(frames_.size())));
    count_->setText(textAt(position() + 1));
}

int FrameBar::position() const {
    const auto found = std::ranges::find(frames_, context_.selection.current());
    return found == frames_.end() ? 0 : static_cast<int>(found - frames_.begin());
}

void FrameBar::togglePlaying() {
    setPlaying(!timer_.isActive());
}

void FrameBar::setPlaying(bool isPlaying) {
    if (isPlaying)
        timer_.start();
    else
        timer_.stop();
    if (QAction* play = playButton_->defaultAction()) {
        play->setChecked(isPlaying);
        play->setIcon(icon(isPlaying ? "pause" : "play"));
    }
}

void FrameBar::step(int by) {
    setPlaying(false);
    select(position() + by);
}

void FrameBar::select(int index) {
    // An edit may have changed the rows since the picture was shown.
    const NodePtr& current = context_.selection.current();
    frames_ = current ? framesAround(*current) : Nodes();
    if (!hasFrames())
        return;
    const auto count = static_cast<int>(frames_.size());
    const NodePtr frame = frames_[(index + count) % count];
    const QScopedValueRollback selecting(isSelecting_, true);
    context_.selection.move({frame}, frame);
}

} // namespace tessera::ui
