#pragma once

#include "core/store/open_file.h"
#include "core/tasks/merge.h"

/// Ways to resolve another program's change to an open file. All of them read from disk.
namespace tessera {

/// The file as it is on disk, without its edits. Entries keep the ids that they have in `shown`.
std::shared_ptr<OpenFile> openedAgain(const FileState& shown, const Location& location,
                                      const std::optional<Location>& image);

/// Edits carried over to what the disk holds now.
struct CarriedEdits {
    FileState state;
    OnDisk disk;
    /// For each atlas that both sides changed, under its member's id or wholeFile. `state` still has our side of it.
    std::map<EntryId, std::shared_ptr<Merge>> merges;

    /// `state` with the results of the merges. Throws while one has an open conflict.
    FileState merged(Progress& progress) const;
};

/// Whether files of its kind can be merged at all: atlases, and containers member by member.
bool isMergeable(const Archive& archive);
/// Throws when the other version cannot be read, or when both sides changed something that is no atlas.
CarriedEdits carriedOver(const FileState& state, const OnDisk& disk, Progress& progress);

/// The edits, prepared to overwrite the file on disk. If only archives inside a container were edited, the other
/// program's changes to the other members are kept.
CarriedEdits readyToOverwrite(const FileState& state, const OnDisk& disk, Progress& progress);

} // namespace tessera
