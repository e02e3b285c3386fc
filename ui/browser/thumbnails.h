#pragma once

#include "core/image/adjust.h"
#include "core/io/lru_cache.h"
#include "ui/common/scheduler.h"
#include "ui/model/node.h"

#include <QImage>

namespace tessera::ui {

struct ModelThumbnail;

/// Dark and light hulls and glows all show on it.
constexpr QRgb modelBackdrop = 0xFF3B4350;

/// Small pictures of nodes, made on workers and kept within the memory budget.
class Thumbnails : public QObject {
    Q_OBJECT

public:
    struct Thumbnail {
        /// Null for what is no picture.
        QImage image;
        QString failure;
        AlphaUse alphaUse = AlphaUse::Opaque;
        /// What it was made for. One that no longer fits stands in until the next arrives.
        int side = 0;
        bool showsMask = false;
        TextureRole role = TextureRole::Unknown;
        std::weak_ptr<const ArtSource> art;
        std::shared_ptr<const ModelThumbnail> model;
        /// What it was made from, held so that its address, which is the key, stays its own.
        std::weak_ptr<const void> subject;
    };

    /// Folders cannot.
    static bool canHaveOne(const Node& node) { return !node.isContainer() || node.holdsEntries(); }
    /// Null until it has been made.
    const Thumbnail* find(const Node& node);
    /// Makes those that are missing, at most `side` pixels a side, and drops earlier wishes.
    void want(const std::vector<Node*>& nodes, int side);
    bool isIdle() const { return scheduler_.isIdle(); }

Q_SIGNALS:
    void arrived();

private:
    LruCache<const void*, Thumbnail> cache_{0, 96 << 20};
    Scheduler scheduler_;
};

} // namespace tessera::ui
