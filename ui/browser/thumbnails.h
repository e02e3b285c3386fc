#pragma once

#include "core/io/lru_cache.h"
#include "ui/common/scheduler.h"
#include "ui/model/node.h"

#include <QImage>

namespace tessera::ui {

/// Small pictures of nodes, made on workers and kept within a budget.
class Thumbnails : public QObject {
    Q_OBJECT

public:
    struct Thumbnail {
        /// Null for what is no picture.
        QImage image;
        QString failure;
        /// What it was made from, held so that its address, which is the key, stays its own.
        std::weak_ptr<const void> subject;
    };

    /// Null until it has been made.
    const Thumbnail* find(const Node& node);
    /// Makes those that are missing, at most `side` pixels a side, and drops earlier wishes.
    void want(const std::vector<Node*>& nodes, int side);
    bool isIdle() const { return scheduler_.isIdle(); }

Q_SIGNALS:
    void arrived();

private:
    LruCache<const void*, Thumbnail> cache_{24 << 20};
    int side_ = 0;
    Scheduler scheduler_;
};

} // namespace tessera::ui
