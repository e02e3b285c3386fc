#pragma once

#include "core/archive/archive.h"
#include "core/image/difference.h"
#include "core/tasks/fingerprint.h"

namespace tessera {

/// The key that pairs entries of different archives: the name in any case, and which repeat of that name this is.
using PairingKey = std::pair<std::string, int>;
/// Among names that differ only in case, the spellings that `others` also has are numbered first.
std::vector<PairingKey> pairingKeys(const Entries& entries, const Entries& others = {});

struct Difference {
    enum class Kind { Added, Removed, Renamed, Changed };
    Kind kind;
    /// Null when added.
    EntryPtr before;
    /// Null when removed.
    EntryPtr after;

    /// For a changed one: "pixels", "size", "encoding" or "flag"; "bytes", of a file that is no picture; or
    /// "unreadable".
    std::vector<std::string> aspects;
    /// The first face or slice whose pixels differ.
    int surface = 0;
    /// Where two folders are compared: the path of the archive that holds the entries, and a slash.
    std::string place;

    const std::string& name() const { return (after ? after : before)->name; }
};

/// That face or slice of each entry. A side is null if its entry is null or not a picture.
std::array<TileSourcePtr, 2> picturesToCompare(const EntryPtr& before, const EntryPtr& after, int surface);
/// Nothing unless both sides are readable pictures of the same size.
std::optional<PixelError> pixelErrorOf(const Difference& difference, const Progress& progress);

std::string_view kindName(Difference::Kind kind);

/// By name, content and settings, never by position. What cannot be read counts as changed. Sorted by name.
std::vector<Difference> compareEntries(const Entries& before, const Entries& after, Progress& progress);

/// Applies the differences to the archive, which is the "before" side, so that those entries match the other side.
ArchivePtr withDifferencesTaken(const Archive& archive, const std::vector<Difference>& differences, Progress& progress);

/// The entries of an archive or the files of a folder, named for comparing with `other`, which may be null.
Entries entriesToCompare(const Path& path, const Archive* other, Progress& progress);

} // namespace tessera
