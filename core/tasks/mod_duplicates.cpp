#include "core/tasks/mod_duplicates.h"

#include "core/archive/atlas.h"
#include "core/tasks/compare.h"

namespace tessera {

std::vector<Entries> identicalSprites(const Archive& archive, Progress& progress) {
    requirePixels(archive);
    const std::vector<std::uint64_t> hashes = contentHashes(archive.entries(), progress);
    std::vector<Entries> groups;
    std::map<std::uint64_t, std::size_t> groupOfHash;
    for (std::size_t i = 0; i < hashes.size(); ++i) {
        const EntryPtr& sprite = archive.entries()[i];
        if (hashes[i] == unreadableHash || sprite->size.empty())
            continue;
        const auto [place, isNew] = groupOfHash.try_emplace(hashes[i], groups.size());
        (isNew ? groups.emplace_back() : groups[place->second]).push_back(sprite);
    }
    std::erase_if(groups, [](const Entries& group) { return group.size() < 2; });
    return groups;
}

} // namespace tessera
