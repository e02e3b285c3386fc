#include "core/tasks/compare.h"

#include "core/image/codecs/image_file.h"
#include "core/io/error.h"
#include "core/store/stored_archive.h"
#include "core/tasks/source_reader.h"

#include <typeinfo>

namespace tessera {
namespace {

class Hasher {
public:
    void add(std::uint64_t word) {
        state_ = (state_ ^ word) * 0x9E3779B97F4A7C15;
        state_ ^= state_ >> 32;
    }

    /// Only the last bytes may end short of a whole word.
    void add(ByteView bytes) {
        const std::size_t whole = bytes.size() / 4 * 4;
        for (std::size_t at = 0; at < whole; at += 4)
            add(load<std::uint32_t>(&bytes[at]));
        for (const std::uint8_t byte : bytes.subspan(whole))
            add(byte);
    }

    std::uint64_t value() const { return state_; }

private:
    std::uint64_t state_ = 0x5465737365726121;
};

EntryPtr entryOfImport(const Import& import, bool asFile) {
    auto entry = std::make_shared<SimpleEntry>();
    entry->name = import.entryName.value_or(withoutSuffix(import.fileName));
    if (asFile) {
        entry->openBytes = [import] { return import.bytes; };
    } else {
        entry->size = import.picture()->size();
        entry->openPicture = [import] { return import.picture(); };
    }
    return entry;
}

std::uint64_t contentHash(const Entry& entry, const Progress& progress) {
    Hasher hasher;
    inEntry(entry.name, [&] {
        if (entry.isFile()) {
            constexpr std::uint64_t chunk = 1 << 20;
            const ByteSourcePtr bytes = entry.bytes();
            hasher.add(bytes->size());
            for (std::uint64_t at = 0; at < bytes->size() && !progress.cancelled(); at += chunk)
                hasher.add(bytes->read(at, std::min(chunk, bytes->size() - at)));
        } else if (!entry.size.empty()) {
            const TileSourcePtr picture = entry.picture();
            hasher.add(picture->size().width);
            hasher.add(picture->size().height);
            picture->forEachBand(0, picture->bounds(), bandRows(picture->size().width), progress,
                                 [&](const Image& band) { hasher.add(band.bytes()); });
        }
    });
    return hasher.value();
}

/// The files of a folder have no exact names or settings, and another format's mean other things.
bool areOfOneFormat(const Entry& a, const Entry& b) {
    return typeid(a) == typeid(b) && typeid(a) != typeid(SimpleEntry);
}

bool haveSameSettings(const Entry& a, const Entry& b) {
    return !areOfOneFormat(a, b) || a.settings() == b.settings();
}

} // namespace

std::vector<std::uint64_t> contentHashes(const Entries& entries, Progress& progress) {
    std::vector<std::uint64_t> hashes(entries.size());
    progress.begin(entries.size());
    parallelFor(entries.size(), [&](std::size_t i) {
        try {
            hashes[i] = contentHash(*entries[i], progress);
        } catch (const Error& error) {
            if (error.kind != ErrorKind::Damaged && error.kind != ErrorKind::Unsupported)
                throw;
            hashes[i] = unreadableHash;
        }
        progress.advance();
    });
    return hashes;
}

std::vector<PairingKey> pairingKeys(const Entries& entries) {
    // Names that differ only in case are numbered by spelling, so that their order in the archive does not matter.
    std::multimap<std::string_view, std::size_t> bySpelling;
    for (const EntryPtr& entry : entries)
        bySpelling.emplace(entry->name, bySpelling.size());
    std::map<std::string, int> seen;
    std::vector<PairingKey> keys(entries.size());
    for (const auto& [name, index] : bySpelling)
        keys[index] = {foldCase(name), seen[foldCase(name)]++};
    return keys;
}

std::string_view kindName(Difference::Kind kind) {
    constexpr std::array names{"added", "removed", "renamed", "changed"};
    return names[static_cast<std::size_t>(kind)];
}

std::vector<Difference> compareEntries(const Entries& before, const Entries& after, Progress& progress) {
    using Kind = Difference::Kind;
    const std::vector<std::uint64_t> oldHashes = contentHashes(before, progress);
    const std::vector<std::uint64_t> newHashes = contentHashes(after, progress);
    std::map<PairingKey, std::size_t> unpaired;
    for (PairingKey& key : pairingKeys(before))
        unpaired.emplace(std::move(key), unpaired.size());

    std::vector<Difference> differences;
    std::vector<std::size_t> added;
    const std::vector<PairingKey> newKeys = pairingKeys(after);
    for (std::size_t i = 0; i < after.size(); ++i) {
        const auto old = unpaired.extract(newKeys[i]);
        if (!old)
            added.push_back(i);
        else if (const EntryPtr& was = before[old.mapped()]; oldHashes[old.mapped()] != newHashes[i] ||
                                                             newHashes[i] == unreadableHash ||
                                                             !haveSameSettings(*was, *after[i]))
            differences.push_back({Kind::Changed, was, after[i]});
        else if (was->name != after[i]->name && areOfOneFormat(*was, *after[i]))
            differences.push_back({Kind::Renamed, was, after[i]});
    }
    std::multimap<std::uint64_t, EntryPtr> gone;
    for (const auto& [key, index] : unpaired)
        gone.emplace(oldHashes[index], before[index]);
    for (const std::size_t i : added) {
        const auto [first, end] = gone.equal_range(newHashes[i]);
        const auto old =
            std::find_if(first, end, [&](const auto& each) { return haveSameSettings(*each.second, *after[i]); });
        if (old != end && old->first != unreadableHash)
            differences.push_back({Kind::Renamed, gone.extract(old).mapped(), after[i]});
        else
            differences.push_back({Kind::Added, nullptr, after[i]});
    }
    for (const auto& [hash, entry] : gone)
        differences.push_back({Kind::Removed, entry, nullptr});
    std::ranges::stable_sort(differences, {}, &Difference::name);
    return differences;
}

ArchivePtr withDifferencesTaken(const Archive& archive, const std::vector<Difference>& differences,
                                Progress& progress) {
    using Kind = Difference::Kind;
    ArchivePtr result = archive.shared_from_this();
    EntryIds removed;
    Imports imports;
    for (const Difference& difference : differences) {
        if (difference.kind == Kind::Removed) {
            removed.push_back(difference.before->id);
        } else if (difference.kind == Kind::Renamed) {
            result = result->renamed(difference.before->id, difference.after->name);
        } else {
            // A folder's files were named for this archive when they were compared.
            const bool isNamed = archive.takesSettingsOf(*difference.after) || difference.after->isFile() ||
                                 dynamic_cast<const SimpleEntry*>(difference.after.get());
            imports.push_back(importOf(difference.after, isNamed));
            imports.back().replaces = difference.before ? std::optional(difference.before->id) : std::nullopt;
        }
    }
    if (!imports.empty())
        result = result->withImports(std::move(imports), {}, progress);
    return removed.empty() ? result : result->without(removed, progress);
}

Entries entriesToCompare(const Path& path, const Archive* other, Progress& progress) {
    if (!isFolder(path)) {
        const ArchivePtr archive = openWithPixels(locate(path)).archive;
        if (other && other->format().holdsFiles() != archive->format().holdsFiles())
            inFile(toUtf8(path), [] {
                fail(ErrorKind::Refused,
                     "a container's files cannot be compared with pictures; name the archive inside it");
            });
        // Such an entry is named after its file, which is no difference.
        if (other && other->format().isPicture() && archive->format().isPicture())
            return {entryOfImport({{}, nullptr, archive->entries().front()->picture(), other->entries().front()->name},
                                  false)};
        return archive->entries();
    }
    const PackSource source = readPackSource(path, progress);
    Imports listed;
    Imports unlisted;
    for (PackItem& item : packItems(source, other ? other->format() : *formatOfSuffix("any.png")))
        (item.record ? listed : unlisted).push_back(std::move(item.import));
    if (other)
        unlisted = other->matched(std::move(unlisted));
    Entries entries;
    for (const Imports* imports : {&listed, &unlisted})
        for (const Import& import : *imports)
            entries.push_back(entryOfImport(import, other && other->format().holdsFiles()));
    return entries;
}

} // namespace tessera
