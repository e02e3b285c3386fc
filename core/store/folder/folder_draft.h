#pragma once

#include "core/io/streams/json.h"
#include "core/store/folder/folder_state.h"

namespace tessera {

/// The changes, with their new content appended to `data`. docs/safety.md gives the format.
Json describeChanges(const FileChanges& changes, Sink& data, const Progress& progress);
/// Copies what it needs of `data`.
FileChanges readChanges(const Json& list, const ByteSourcePtr& data);

} // namespace tessera
