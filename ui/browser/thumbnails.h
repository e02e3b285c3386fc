#pragma once

#include "core/image/adjust.h"
#include "core/io/lru_cache.h"
#include "ui/common/scheduler.h"
#include "ui/model/node.h"

#include <QImage>

namespace tessera::ui {

struct ModelThumbnail;

/// A colour against which dark hulls, light hulls and glows are all visible.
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
        /// The size that the thumbnail was made for. An outdated thumbnail is shown until the next arrives.
        int side = 0;
        bool showsMask = false;
        TextureRole role = TextureRole::Unknown;
        std::weak_ptr<const ArtSource> art;
        std::shared_ptr<const ModelThumbnail> model;
        /// The thumbnail's source, held so that its address, which is the key, is not reused.
        std::weak_ptr<const void> subject;
    };

    /// Folders cannot.
    static bool canHaveOne(const Node& node) { return !node.isContainer() || node.holdsEntries(); }
    /// Null until it has been made.
    const Thumbnail* find(const Node& node);
    /// Makes the missing thumbnails, at most `side` pixels a side, and drops earlier requests.
    void want(const std::vector<Node*>& nodes, int side);
    bool isIdle() const { return scheduler_.isIdle(); }

Q_SIGNALS:
    void arrived();

private:
    LruCache<const void*, Thumbnail> cache_{0, 96 << 20};
    Scheduler scheduler_;
};

} // namespace tessera::ui
