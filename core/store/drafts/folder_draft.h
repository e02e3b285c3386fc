#pragma once

#include "core/io/streams/json.h"
#include "core/io/streams/sink.h"
#include "core/store/folder/folder_state.h"

namespace tessera {

/// The unsaved changes, with the content that the disk lacks appended to `data`.
Json describeChanges(const FolderState& state, Sink& data, const Progress& progress);
/// Copies what it needs of `data`.
FolderState readChanges(const Path& root, const Json& list, const ByteSourcePtr& data);
/// Like readChanges(), for a version 3 draft, which identifies files by their stamps.
FolderState readStampedChanges(const Path& root, const Json& list, const ByteSourcePtr& data);

/// Whether the disk holds all the edits, as after a crash between a save and the removal of its draft.
bool isSavedAlready(const FolderState& state);

} // namespace tessera
