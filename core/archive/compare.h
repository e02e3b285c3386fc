#pragma once

#include "core/archive/archive.h"

namespace tessera {

/// Of size and RGBA bytes, or of a file's bytes. The same on every machine and in every release.
std::uint64_t contentHash(const Entry& entry, const Progress& progress);
std::vector<std::uint64_t> contentHashes(const Entries& entries, Progress& progress);

/// What entries of different archives are paired by: the name in any case, and which repeat of it this is.
using PairingKey = std::pair<std::string, int>;
std::vector<PairingKey> pairingKeys(const Entries& entries);

struct Difference {
    enum class Kind { Added, Removed, Renamed, Changed };
    Kind kind;
    /// Null when added.
    EntryPtr before;
    /// Null when removed.
    EntryPtr after;

    const std::string& name() const { return (after ? after : before)->name; }
};

std::string_view kindName(Difference::Kind kind);

/// By name and content, never by position. Sorted by name.
std::vector<Difference> compareEntries(const Entries& before, const Entries& after, Progress& progress);

/// A folder's files as entries, named as they would be if they were added to `other`, which may be null.
Entries entriesOfFolder(const Path& folder, const Archive* other, Progress& progress);

} // namespace tessera
