#include "ui/browser/thumbnails.h"

#include "core/image/pyramid.h"
#include "ui/common/text.h"

namespace tessera::ui {
namespace {

/// An entry object never changes its pixels, so its address serves as their version.
std::shared_ptr<const void> subjectOf(const Node& node) {
    if (EntryPtr entry = node.subject())
        return entry;
    return node.shared_from_this();
}

QImage makeThumbnail(EntryPtr entry, const Path& file, int side, const Progress& progress) {
    if (!entry)
        entry = openAlone({file}).archive->entries().at(0);
    const TileSourcePtr picture = entry->picture();
    if (!picture)
        return {};
    const Image small = thumbnailOf(*withAllLevels(picture), 2 * side, progress);
    QImage image = QImage(small.bytes().data(), small.width(), small.height(), QImage::Format_RGBA8888)
                       .convertToFormat(QImage::Format_ARGB32_Premultiplied);
    if (std::max(image.width(), image.height()) <= side)
        return image;
    return image.scaled(image.size().scaled(side, side, Qt::KeepAspectRatio).expandedTo({1, 1}), Qt::IgnoreAspectRatio,
                        Qt::SmoothTransformation);
}

} // namespace

const Thumbnails::Thumbnail* Thumbnails::find(const Node& node) {
    const Thumbnail* found = cache_.find(subjectOf(node).get());
    return found && !found->subject.expired() ? found : nullptr;
}

void Thumbnails::want(const std::vector<Node*>& nodes, int side) {
    if (std::exchange(side_, side) != side)
        cache_.clear();
    std::vector<Scheduler::Request> requests;
    for (const Node* node : nodes) {
        if (find(*node) || node->holdsEntries || !node->failure.isEmpty())
            continue;
        const std::weak_ptr<const void> subject = subjectOf(*node);
        const void* key = subjectOf(*node).get();
        const auto keep = [this, key, subject](const QImage& image, const QString& failure) {
            cache_.insert(key, {image, failure, subject}, image.sizeInBytes() + 256);
            Q_EMIT arrived();
        };
        requests.push_back(
            {reinterpret_cast<std::uintptr_t>(key),
             [keep, entry = node->subject(), file = node->path, side](Progress& progress) -> std::function<void()> {
                 return [keep, image = makeThumbnail(entry, file, side, progress)] { keep(image, {}); };
             },
             [keep](const Error& error) { keep({}, errorText(error)); }});
    }
    scheduler_.setWanted(std::move(requests));
}

} // namespace tessera::ui
