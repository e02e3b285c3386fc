#pragma once

#include "core/store/file_state.h"
#include "core/write/write_plan.h"

namespace tessera {

/// A save of a file with the archives that are open inside it.
struct SavePlan {
    WritePlan writes;
    Location target;
    /// Set when only this member is written, as loose files. Its edits then move to those files.
    EntryId member = wholeFile;
    /// What is written, and what the disk holds before that.
    FileState state;
    OnDisk disk;
};

/// `member` is a member to write by itself to the intent's target. Without a target, an edited member of an inherited
/// container is written first in the same way, into the mod.
SavePlan planSave(const FileState& state, const OnDisk& disk, const Intent& intent, Progress& progress,
                  EntryId member = wholeFile);
/// Plans the save of an archive with no open members and an unchecked edit, whose warnings go into the report. `origin`
/// is empty for a new archive.
WritePlan planSave(const ArchivePtr& archive, const StoredArchive& origin, const Intent& intent, Progress& progress);

struct SavedFile {
    FileState state;
    OnDisk disk;
    SaveReport report;
};
/// Saves a file that stays open. Its other undo states stay readable, and the result is read back from disk.
SavedFile commitAndReadBack(SavePlan plan, Progress& progress);

} // namespace tessera
