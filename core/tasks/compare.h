#pragma once

#include "core/archive/archive.h"

namespace tessera {

/// An entry that is damaged or unsupported has this hash.
constexpr std::uint64_t unreadableHash = 0;
/// Of size and RGBA bytes, or of a file's bytes. The same on every machine and in every release.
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

/// By name, content and settings, never by position. What cannot be read counts as changed. Sorted by name.
std::vector<Difference> compareEntries(const Entries& before, const Entries& after, Progress& progress);

/// Makes entries of the archive, which is the side "before", as they are on the other side.
ArchivePtr withDifferencesTaken(const Archive& archive, const std::vector<Difference>& differences, Progress& progress);

/// The entries of an archive or the files of a folder, named for comparing with `other`, which may be null.
Entries entriesToCompare(const Path& path, const Archive* other, Progress& progress);

} // namespace tessera
