#pragma once

#include "core/io/streams/byte_source.h"

namespace tessera {

/// A file that is renamed, removed (without `to`) or written (with `content` in place of `from`).
struct FileMove {
    Path from;
    Path to;
    ByteSourcePtr content;
};

/// Makes all the moves or none, in time linear in their number. A place may be left by one file and taken by another;
/// any other that is taken must be free. `lastCheck` runs once the new content is on disk, and `alongside` once all
/// files are in place. Either may throw to call it all off.
void moveFiles(const std::vector<FileMove>& moves, Progress& progress, const std::function<void()>& lastCheck = {},
               const std::function<void()>& alongside = {});

/// It lies in the nearest folder that holds all the files, while they are moved. docs/safety.md gives its format.
constexpr const char* movesJournalName = ".tessera-moves";
/// Settles the moves that a crash cut short in that folder. Returns false while they are still running.
bool recoverMoves(const Path& folder);

/// For a save that spanned several folders, whose journal lies above this one. Returns whether it settled one.
bool recoverMovesAbove(const Path& folder);
/// Whether it is the hidden name that a file has during a save.
bool isMovesSlot(std::string_view name);

} // namespace tessera
