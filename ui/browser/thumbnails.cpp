#include "ui/browser/thumbnails.h"

#include "ui/common/text.h"
#include "ui/viewer/preview.h"
#include "ui/viewer/small_picture.h"

namespace tessera::ui {
namespace {

Thumbnails::Thumbnail makeThumbnail(EntryPtr entry, const std::optional<Location>& archive, int side, bool showsMask,
                                    const Progress& progress) {
    Thumbnails::Thumbnail made{.side = side, .showsMask = showsMask};
    if (archive)
        entry = openAlone(*archive).archive->entries().at(0);
    const TileSourcePtr picture = entry->picture();
    if (!picture)
        return made;
    made.alphaUse = alphaUseIn(*entry, *picture, progress);
    made.image =
        smallPicture(made.alphaUse == AlphaUse::Mask && !showsMask ? withoutAlpha(picture) : picture, side, progress);
    return made;
}

} // namespace

const Thumbnails::Thumbnail* Thumbnails::find(const Node& node) {
    const Thumbnail* found = node.isContainer() ? nullptr : cache_.find(node.content().get());
    return found && !found->subject.expired() ? found : nullptr;
}

void Thumbnails::want(const std::vector<Node*>& nodes, int side) {
    cache_.setLeast(2 * nodes.size() * (std::size_t{4} * side * side + 256));
    std::vector<Scheduler::Request> requests;
    for (const Node* node : nodes) {
        const Thumbnail* known = find(*node);
        if ((known && known->side == side && known->showsMask == node->showsMask) || node->isContainer() ||
            !node->failure.isEmpty())
            continue;
        // An entry object never changes its pixels, so its address serves as their version.
        const EntryPtr entry = node->content();
        const auto keep = [this, key = entry.get(), subject = std::weak_ptr(entry)](Thumbnail made) {
            made.subject = subject;
            const std::size_t cost = made.image.sizeInBytes() + 256;
            cache_.insert(key, std::move(made), cost);
            Q_EMIT arrived();
        };
        const bool isArchive =
            node->kind == Node::Kind::File && node->canOpen() && entry->isFile() && !codecOfSuffix(entry->name);
        const bool showsMask = node->showsMask;
        requests.push_back(
            {reinterpret_cast<std::uintptr_t>(entry.get()),
             [=, archive = isArchive ? std::optional(node->location())
                                     : std::nullopt](Progress& progress) -> std::function<void()> {
                 return [keep, made = makeThumbnail(entry, archive, side, showsMask, progress)] { keep(made); };
             },
             [=](const Error& error) { keep({.failure = errorText(error), .side = side, .showsMask = showsMask}); }});
    }
    scheduler_.setWanted(std::move(requests));
}

} // namespace tessera::ui
