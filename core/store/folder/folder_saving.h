#pragma once

#include "core/store/folder/folder_state.h"
#include "core/store/saving.h"

namespace tessera {

/// Takes the disk from `saved` to `state`, wholly or not at all. A file that another program has changed, removed or
/// put in the way stops the save. With `options.overwrite`, such a file is renamed all the same, or kept beside.
SaveReport saveFolder(const FolderState& state, const Archive& saved, const SaveOptions& options, Progress& progress);

/// Writes the new and changed files to other places, and leaves the folder alone.
SaveReport saveChangesElsewhere(const FileChanges& changes, const std::function<Path(const Path&)>& placeFor,
                                const SaveOptions& options, Progress& progress);

} // namespace tessera
