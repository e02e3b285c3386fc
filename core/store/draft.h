#pragma once

#include "core/store/stored_archive.h"

/// Unsaved edits kept in a folder of their own, to be offered back after a crash. docs/safety.md gives the format.
namespace tessera {

/// Replaces the draft in `folder`, in one step. Untouched parts of large files are kept as references.
void writeDraft(const Path& folder, const Archive& archive, const StoredArchive& origin, Progress& progress);

/// Where the draft's archive belongs; nothing when the folder holds no draft.
std::optional<Location> draftLocation(const Path& folder);

/// The edited archive, tied to its files as they were when the draft was written.
StoredArchive readDraft(const Path& folder);

} // namespace tessera
