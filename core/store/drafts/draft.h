#pragma once

#include "core/store/folder/loose_file.h"
#include "core/store/open_file.h"

/// Unsaved edits kept in a folder of their own, to be offered back after a crash. docs/safety.md gives the format.
namespace tessera {

/// The mod that a file is edited for.
struct EditedFor {
    /// Null for none.
    ModLayersPtr mod;
    /// Drafts before version 3 do not say whether there was a mod.
    bool isUnknown = false;
};

/// Replaces the draft in `folder`, in one step. Untouched parts of large files are kept as references.
void writeDraft(const Path& folder, const FileState& state, const OnDisk& disk, const EditedFor& editedFor,
                Progress& progress);

struct Draft {
    int version = 0;
    /// The file that was edited.
    Location location;
    EditedFor editedFor;
    /// The edited archives, each tied to its files as they were when the draft was written.
    std::vector<StoredArchive> archives;
    /// In their place, where a folder was edited.
    FileChanges looseFiles;
};
/// Without its archives. Nothing when the folder holds no draft.
std::optional<Draft> peekAtDraft(const Path& folder);
Draft readDraft(const Path& folder);

struct RestoredFile {
    std::shared_ptr<OpenFile> file;
    EditedFor editedFor;
};
/// One file for each container and its members. A member whose container has changed since stands by itself.
std::vector<RestoredFile> restoreDrafts(std::vector<Draft> drafts);

} // namespace tessera
