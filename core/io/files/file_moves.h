#pragma once

#include "core/io/streams/byte_source.h"

namespace tessera {

/// A file that is renamed, removed (without `to`) or written (with `content` in place of `from`).
struct FileMove {
    Path from;
    Path to;
    ByteSourcePtr content;
    /// For a file that is written, as os::permissionsOf() gives them.
    std::string permissions;
    /// Makes it a link with this text, where the system allows that, in place of `content`.
    Path link;
};

/// Makes all the moves or none, in linear time. A destination must be free, or be vacated by another move. `lastCheck`
/// runs once the new content is on disk, and may throw to cancel all the moves.
void moveFiles(std::vector<FileMove> moves, Progress& progress, const std::function<void()>& lastCheck = {});

/// Each folder has this file during a move: the journal in the first folder, and a marker pointing to it in the others.
/// docs/dev/stored-formats.md gives the formats.
constexpr const char* movesJournalName = ".tessera-moves";
/// Settles the moves that a crash cut short in that folder. Returns false while they are still running.
bool recoverMoves(const Path& folder);

/// Recovers a version 1 journal, which has no markers and lies above all its folders. Returns whether it did.
bool recoverMovesAbove(const Path& folder);
/// Whether it is the hidden name that a file has during a save.
bool isMovesSlot(std::string_view name);

} // namespace tessera
