#pragma once

#include "core/io/files/safe_save.h"
#include "core/io/streams/json.h"
#include "core/store/mod_layers.h"
#include "core/store/stored_archive.h"

#include <set>

namespace tessera {

Json jsonOf(const Location& location);
Location locationOf(const Json& json);

/// The data files of one draft, which are replaced together with its index.
struct DraftFiles {
    Path folder;
    SafeSave save;
    /// The data files that the new index refers to.
    std::set<std::string> names;
};

/// Stages the files of `archive`, and returns its record for the index. `mod` may be null.
Json describeArchive(const Archive& archive, const StoredArchive& origin, const ModLayersPtr& mod, DraftFiles& files,
                     Progress& progress);
/// The edited archive. Parts that have changed since the draft was written have no bytes.
StoredArchive readArchive(const Json& json, const Path& folder);

} // namespace tessera
