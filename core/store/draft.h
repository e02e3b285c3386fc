#pragma once

#include "core/store/open_file.h"

/// Unsaved edits kept in a folder of their own, to be offered back after a crash. docs/safety.md gives the format.
namespace tessera {

/// Replaces the draft in `folder`, in one step. Untouched parts of large files are kept as references.
void writeDraft(const Path& folder, const FileState& state, const OnDisk& disk, Progress& progress);

/// Where the draft's edits belong; nothing when the folder holds no draft.
std::optional<Location> draftLocation(const Path& folder);

/// The edited archives, each tied to its files as they were when the draft was written.
std::vector<StoredArchive> readDraft(const Path& folder);

/// One file for each container and its members. A member whose container has changed since stands by itself.
std::vector<std::shared_ptr<OpenFile>> restoreDrafts(std::vector<StoredArchive> drafts);

} // namespace tessera
