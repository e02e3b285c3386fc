#pragma once

#include "core/store/file_state.h"
#include "core/write/write_plan.h"

namespace tessera {

/// A save of a file with the archives that are open inside it.
struct SavePlan {
    WritePlan writes;
    Location target;
    /// Set when just this member is written, as loose files. Its edits then belong to those.
    EntryId member = wholeFile;
    /// What is written, and what the disk holds before that.
    FileState state;
    OnDisk disk;
};

/// `member` is one to write to the intent's target by itself. Without a target, an edited member of what the game or a
/// parent supplies goes first in the same way, into the mod.
SavePlan planSave(const FileState& state, const OnDisk& disk, const Intent& intent, Progress& progress,
                  EntryId member = wholeFile);
/// For an archive with no open members, whose edit has not been judged yet: the report gets its warnings. `origin` is
/// empty for a new one.
WritePlan planSave(const ArchivePtr& archive, const StoredArchive& origin, const Intent& intent, Progress& progress);

struct SavedFile {
    FileState state;
    OnDisk disk;
    SaveReport report;
};
/// For a file that stays open: its other undo states stay readable, and the result is what is really on disk.
SavedFile commitAndReadBack(SavePlan plan, Progress& progress);

} // namespace tessera
