#pragma once

#include "core/store/folder/folder_state.h"
#include "core/write/write_plan.h"

namespace tessera {

/// A save of the edits of a folder's loose files.
struct FolderPlan {
    WritePlan writes;
    /// The destination folder. If it is not the edited folder, the edited folder is left unchanged.
    Path target;
    /// What each path that changes will hold.
    FileChanges result;
};

/// A file is removed from disk only if one of the user's steps removed or replaced that exact content; any other file
/// in the way raises a question. The intent's target gets only the new and changed files, as does the intent's mod if
/// the folder is the game's or a parent's. If the edited folder is gone, the target counts as its new location and gets
/// all the edits.
FolderPlan planFolderSave(const FolderState& state, const Intent& intent, Progress& progress);

} // namespace tessera
