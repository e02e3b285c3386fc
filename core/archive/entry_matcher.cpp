#include "core/archive/entry_matcher.h"

#include "core/archive/export_names.h"
#include "core/archive/format.h"
#include "core/image/texture/texture.h"

namespace tessera {

EntryMatcher::EntryMatcher(const Archive& archive) : archive_(archive) {
    const std::vector<std::string> files = exportFileNames(archive.entries(), std::nullopt);
    for (std::size_t i = 0; i < files.size(); ++i) {
        const Entry* entry = archive.entries()[i].get();
        byName_.emplace(nameKey(entry->name), entry);
        byFile_.emplace(keyOf(files[i]), entry);
        // The games load no PNG, so one that is named after a picture is that picture on its way back.
        if (const auto codec = codecOfSuffix(files[i]); entry->isFile() && codec && codec != Codec::Png)
            byFile_.emplace(keyOf(withoutSuffix(files[i]) + ".png"), entry);
    }
}

std::string EntryMatcher::keyOf(std::string_view fileName) const {
    // A member is known by its whole path: a file of the same name in another folder is another file.
    return archive_.format().holdsFiles() ? nameKey(fileName) : foldCase(withoutSuffix(baseName(fileName)));
}

const Entry* EntryMatcher::exportedAs(const std::string& fileName) const {
    if (archive_.format().isPicture() && !archive_.entries().empty())
        return archive_.entries().front().get();
    if (const auto exact = byName_.find(nameKey(archive_.format().holdsFiles() ? fileName : baseName(fileName)));
        exact != byName_.end())
        return exact->second;
    const std::string key = keyOf(fileName);
    return byFile_.count(key) == 1 ? byFile_.find(key)->second : nullptr;
}

void EntryMatcher::matchSurface(Import& incoming) const {
    const auto [stem, key] = splitSurfaceKey(withoutSuffix(incoming.fileName));
    if (key.empty() || !archive_.format().keepsPictureFiles || incoming.surface ||
        (incoming.entryName && !incoming.replaces))
        return;
    const Entry* entry =
        incoming.replaces ? archive_.entries()[archive_.indexOf(*incoming.replaces)].get() : exportedAs(stem + ".png");
    const auto file = entry ? std::dynamic_pointer_cast<const ImageFile>(entry->picture()) : nullptr;
    if (!file || file->surfaceCount() == 1)
        return;
    incoming.surface = surfaceWithKey(*file, key);
    incoming.replaces = entry->id;
    if (!incoming.surface)
        fail(ErrorKind::Refused, "{} has no {}", entry->name, key);
}

void EntryMatcher::match(Import& incoming) const {
    matchSurface(incoming);
    if (incoming.replaces) {
        incoming.entryName = archive_.entries()[archive_.indexOf(*incoming.replaces)]->name;
        return;
    }
    const Entry* entry = incoming.entryName ? nullptr : exportedAs(incoming.fileName);
    if (!incoming.entryName)
        incoming.entryName = entry ? entry->name : archive_.entryNameFor(incoming.fileName);
    if (const auto named = byName_.find(nameKey(*incoming.entryName)); !entry && named != byName_.end())
        entry = named->second;
    if (entry)
        incoming.replaces = entry->id;
}

} // namespace tessera
