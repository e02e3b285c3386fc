#pragma once

#include "core/store/stored_archive.h"

#include <map>

/// A file on disk is edited, undone and saved as one unit, together with the archives that are open inside it.
namespace tessera {

/// Stands for the file's own archive, where a member's id is asked for.
constexpr EntryId wholeFile = 0;

using Edit = std::function<ArchivePtr(const Archive&, Progress&)>;

/// One undo state.
struct FileState {
    ArchivePtr archive;
    /// The open members, each with its edits. Their parts inside this file are what `archive` holds.
    std::map<EntryId, StoredArchive> members;

    /// Null for a member that is not open.
    ArchivePtr archiveAt(EntryId member) const;
};

/// What the disk is known to hold.
struct OnDisk {
    /// Its archive is null when no state matches the disk.
    StoredArchive file;
    std::map<EntryId, ArchivePtr> members;
    /// The parts of members that lie in other files.
    StoredArchive::Parts externalParts;

    bool holds(EntryId member, const FileState& state) const;
    bool holds(const FileState& state) const;
    /// Records that the disk holds this member.
    void record(EntryId id, const StoredArchive& member);
    /// A member of `state`, with its parts as they lie on disk now, supposing that this file is at `path`.
    StoredArchive originOf(const StoredArchive& member, const Path& path) const;
    StoredArchive::Parts allParts() const;
};

/// The parts of an open member that lie in other files than its container.
StoredArchive::Parts partsOutside(const StoredArchive& member);

/// The container's entries that an open member is read from, or would be if they existed.
Entries entriesBehind(const StoredArchive& member, const Archive& container);

/// Applies an edit. If a container edit touches an open member's source, that member's edits are written in first and
/// the member is closed. Returns `state` unchanged when the edit changes nothing.
FileState edited(const FileState& state, const OnDisk& disk, EntryId member, const Edit& edit, Progress& progress);

/// The file's archive with the edits of its open members written in.
ArchivePtr flattened(const FileState& state, const OnDisk& disk, Progress& progress);

/// The open members that have edits to save.
EntryIds editedMembers(const FileState& state, const OnDisk& disk);

/// Copies the files, or takes the checksums of large ones. After that, a new timestamp alone does not count as a
/// change, and a real change can be merged.
void safeguard(const OnDisk& disk, const Progress& progress);

} // namespace tessera
