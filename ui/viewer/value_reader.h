#pragma once

#include "core/image/stored_value.h"
#include "ui/common/scheduler.h"

namespace tessera::ui {

/// The stored values of a few pixels, read on a worker.
class ValueReader : public QObject {
    Q_OBJECT

public:
    /// `picture` may be null.
    void setPicture(TileSourcePtr picture);
    /// A level that the picture does not store counts as its first.
    void setLevel(int level);
    int level() const { return picture_ && level_ < picture_->levelCount() ? level_ : 0; }

    /// Asks for those pixels of level 0, in place of all that was asked before.
    void want(const std::vector<Rect>& areas);
    /// Null while it is not there, and outside the picture. Valid until the event loop runs.
    const StoredValue* find(Point pixel) const;
    bool isIdle() const { return scheduler_.isIdle(); }

Q_SIGNALS:
    void arrived();

private:
    Point inLevel(Point pixel) const;

    TileSourcePtr picture_;
    int level_ = 0;
    /// By their places in the level. One that cannot be read has no channels.
    std::map<Point, StoredValue> values_;
    std::vector<Point> asked_;
    std::uint64_t request_ = 0;
    Scheduler scheduler_;
};

} // namespace tessera::ui
