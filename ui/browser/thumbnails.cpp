#include "ui/browser/thumbnails.h"

#include "ui/common/text.h"
#include "ui/model/art_source.h"
#include "ui/model/node_kinds.h"
#include "ui/viewer/preview.h"
#include "ui/viewer/small_picture.h"

#include <QPainter>

namespace tessera::ui {
namespace {

/// An entry or archive never changes its pixels, so its address serves as their version.
std::shared_ptr<const void> subjectOf(const Node& node) {
    if (node.holdsEntries() && node.isOpen())
        return node.as<OpenableNode>()->shownArchive;
    return node.content();
}

/// For a worker: gives the archive that the row is. Empty for a plain picture or file.
std::function<ArchivePtr()> archiveOpenerOf(const Node& node) {
    if (node.holdsEntries() && node.isOpen())
        return [open = node.as<OpenableNode>()->shownArchive] { return open; };
    if (!node.canOpen() || !node.content()->isFile() || codecOfSuffix(node.content()->name))
        return {};
    if (node.origin() && node.origin()->open)
        return [open = node.origin()->open] { return open().archive; };
    return [place = node.location()] { return openStored(place).archive; };
}

Thumbnails::Thumbnail makeThumbnail(const EntryPtr& entry, int side, bool showsMask, TextureRole role,
                                    const Progress& progress) {
    Thumbnails::Thumbnail made{.side = side, .showsMask = showsMask, .role = role};
    const TileSourcePtr picture = entry ? entry->shownPicture() : nullptr;
    if (!picture)
        return made;
    made.alphaUse = alphaUseFor(role, alphaUseIn(*entry, *picture, progress));
    made.image =
        smallPicture(made.alphaUse == AlphaUse::Mask && !showsMask ? withoutAlpha(picture) : picture, side, progress);
    return made;
}

/// Where there is room, a unit has its icon in a corner, or a cross if the atlas lacks that.
Thumbnails::Thumbnail makeThumbnail(const ModelSubject& model, const ModelThumbnailPtr& known, int side,
                                    const Progress& progress) {
    Thumbnails::Thumbnail made{.side = side};
    try {
        made.model = model.thumbnail(side, progress, known);
        made.image = premultipliedImage(made.model->pixels);
    } catch (const Error& error) {
        progress.throwIfCancelled();
        // A unit's model may be the game's, which is no fault.
        if (error.kind != ErrorKind::CompanionMissing)
            made.failure = errorText(error);
    }
    if (side < 48 || model.unit.icon.empty())
        return made;
    const TileSourcePtr sprite = model.art->sprite(model.unit.icon);
    if (made.image.isNull())
        made.image = premultipliedImage(Image({side, side}));
    const QImage small = sprite ? smallPicture(sprite, side * 3 / 8, progress) : QImage();
    const QSize size = sprite ? small.size() : QSize(side, side) / 4;
    const QRect corner(QPoint(side - size.width(), side - size.height()), size);
    QPainter painter(&made.image);
    painter.fillRect(corner, QColor(0x14171C));
    painter.drawImage(corner, small);
    if (!sprite) {
        const QRect cross = corner.marginsRemoved(QMargins(1, 1, 1, 1) * (corner.width() / 3));
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setPen(QPen(QColor(0xE5484D), side / 56.0));
        painter.drawLine(cross.topLeft(), cross.bottomRight());
        painter.drawLine(cross.topRight(), cross.bottomLeft());
    }
    painter.end();
    return made;
}

} // namespace

const Thumbnails::Thumbnail* Thumbnails::find(const Node& node) {
    const Thumbnail* found = canHaveOne(node) ? cache_.find(subjectOf(node).get()) : nullptr;
    return found && !found->subject.expired() ? found : nullptr;
}

void Thumbnails::want(const std::vector<Node*>& nodes, int side) {
    cache_.setLeast(2 * nodes.size() * (std::size_t{4} * side * side + 256));
    std::vector<Scheduler::Request> requests;
    for (const Node* node : nodes) {
        const Thumbnail* known = find(*node);
        const std::optional<ModelSubject> model = ModelSubject::of(*node);
        const std::weak_ptr<const ArtSource> art = model ? model->art : nullptr;
        const TextureRole role = node->textureRole();
        if ((known && known->side == side && known->showsMask == node->showsMask && known->art.lock() == art.lock() &&
             (known->role == role || known->alphaUse == AlphaUse::Opaque)) ||
            !canHaveOne(*node) || !node->failure.isEmpty())
            continue;
        const std::shared_ptr<const void> shown = subjectOf(*node);
        const auto keep = [this, key = shown.get(), subject = std::weak_ptr(shown), art](Thumbnail made) {
            made.art = art;
            made.subject = subject;
            const std::size_t cost = made.image.sizeInBytes() * (made.model ? 2 : 1) + 256;
            cache_.insert(key, std::move(made), cost);
            Q_EMIT arrived();
        };
        const bool showsMask = node->showsMask;
        const ModelThumbnailPtr drawn = known ? known->model : nullptr;
        requests.push_back(
            {reinterpret_cast<std::uintptr_t>(shown.get()),
             [=, entry = node->content(),
              archive = archiveOpenerOf(*node)](Progress& progress) -> std::function<void()> {
                 if (model)
                     return [keep, made = makeThumbnail(*model, drawn, side, progress)] { keep(made); };
                 const EntryPtr cover = archive ? coverOf(archive()) : nullptr;
                 // An effect would be lost on its large canvas.
                 const EntryPtr picture = !archive ? entry : cover && cover->isFrame() ? pictureEntryOf(cover) : cover;
                 return [keep, made = makeThumbnail(picture, side, showsMask, role, progress)] { keep(made); };
             },
             [=](const Error& error) { keep({.failure = errorText(error), .side = side, .showsMask = showsMask}); }});
    }
    scheduler_.setWanted(std::move(requests));
}

} // namespace tessera::ui
