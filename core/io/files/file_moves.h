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

/// Makes all the moves or none, in time linear in their number. A place may be left by one file and taken by another;
/// any other that is taken must be free. `lastCheck` runs once the new content is on disk, and may throw to call
/// it all off.
void moveFiles(std::vector<FileMove> moves, Progress& progress, const std::function<void()>& lastCheck = {});

/// Each folder has one while its files are moved: the first the journal, and the others a marker that leads there.
/// docs/safety.md gives the formats.
constexpr const char* movesJournalName = ".tessera-moves";
/// Settles the moves that a crash cut short in that folder. Returns false while they are still running.
bool recoverMoves(const Path& folder);

/// A journal of version 1 has no markers, and lies above all its folders. Returns whether it settled one.
bool recoverMovesAbove(const Path& folder);
/// Whether it is the hidden name that a file has during a save.
bool isMovesSlot(std::string_view name);

} // namespace tessera
