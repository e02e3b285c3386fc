#pragma once

#include "core/store/folder/folder_state.h"
#include "core/store/open_file.h"

/// Unsaved edits kept in a folder of their own, to be offered back after a crash. docs/dev/stored-formats.md gives the
/// format.
namespace tessera {

/// The mod that a file is edited for.
struct EditedFor {
    /// Null for none.
    ModLayersPtr mod;
    /// Drafts before version 3 do not say whether there was a mod.
    bool isUnknown = false;
};

/// Replaces the draft in `folder`, in one step. Untouched parts of the file itself are kept as references, if it is
/// large.
void writeDraft(const Path& folder, const FileState& state, const OnDisk& disk, const EditedFor& editedFor,
                Progress& progress);

void writeDraft(const Path& folder, const FolderState& state, const EditedFor& editedFor, Progress& progress);

struct Draft {
    int version = 0;
    /// The file that was edited.
    Location location;
    EditedFor editedFor;
    /// The edited archives, each tied to its files as they were when the draft was written.
    std::vector<StoredArchive> archives;
    /// Set instead of `archives` when a folder was edited.
    std::optional<FolderState> folder;
};
/// Reads a draft without its edits. Nothing when the folder has no draft, or has a folder's draft whose edits are
/// already saved.
std::optional<Draft> peekAtDraft(const Path& folder);
Draft readDraft(const Path& folder);

struct RestoredFile {
    std::shared_ptr<OpenFile> file;
    EditedFor editedFor;
};
/// Gives one file for each container and its members, and skips the drafts of folders. A member whose container has
/// changed since is restored as a separate file.
std::vector<RestoredFile> restoreDrafts(std::vector<Draft> drafts);

} // namespace tessera
