#pragma once

#include "core/store/folder/folder_state.h"
#include "core/write/write_plan.h"

namespace tessera {

/// A save of the edits of a folder's loose files.
struct FolderPlan {
    WritePlan writes;
    /// The folder that takes them. Unless that is the edited one, the edited one stays as it is.
    Path target;
    /// What each path that changes will hold.
    FileChanges result;
};

/// A file leaves the disk only if one of the user's steps removed or replaced that very content; any other in the way
/// is a question.
///
/// The intent's target takes just the new and changed files, and so does its mod if the folder is the game's or a
/// parent's. But if the edited folder is gone, the target is taken for its new place, and gets all the edits.
FolderPlan planFolderSave(const FolderState& state, const Intent& intent, Progress& progress);

} // namespace tessera
