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

std::vector<Entries> identicalFiles(const Entries& files, Progress& progress) {
    // Most textures have one of a few sizes, so a few samples decide which are worth reading whole.
    constexpr std::uint64_t samples = 5, sampleBytes = 512;
    std::vector<std::pair<std::uint64_t, std::size_t>> keys(files.size());
    progress.begin(files.size());
    parallelFor(files.size(), [&](std::size_t i) {
        try {
            const ByteSourcePtr bytes = files[i]->bytes();
            const std::uint64_t each = std::min(sampleBytes, bytes->size() / samples);
            Bytes seen(samples * each);
            for (std::uint64_t k = 0; k < samples; ++k)
                bytes->read(bytes->size() / samples * k, ByteSpan(seen).subspan(k * each, each));
            keys[i] = {bytes->size(), std::hash<std::string_view>()(asText(seen))};
        } catch (const Error&) {
            keys[i] = {};
        }
        progress.advance();
    });
    std::vector<Entries> groups;
    std::multimap<std::pair<std::uint64_t, std::size_t>, std::size_t> candidates;
    for (std::size_t i = 0; i < files.size(); ++i) {
        progress.throwIfCancelled();
        if (keys[i].first == 0)
            continue;
        const auto [first, end] = candidates.equal_range(keys[i]);
        const auto same = std::find_if(first, end, [&](const auto& candidate) {
            try {
                return sameBytes(*groups[candidate.second].front()->bytes(), *files[i]->bytes());
            } catch (const Error&) {
                return false;
            }
        });
        if (same != end) {
            groups[same->second].push_back(files[i]);
        } else {
            candidates.emplace(keys[i], groups.size());
            groups.push_back({files[i]});
        }
    }
    std::erase_if(groups, [](const Entries& group) { return group.size() < 2; });
    return groups;
}

} // namespace tessera
