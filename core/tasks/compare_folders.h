#pragma once

#include "core/tasks/compare.h"

namespace tessera {

/// Compares the folders' loose pictures, and the entries of archives with the same relative path. Throws when neither
/// folder has anything to compare.
std::vector<Difference> compareFolders(const Path& before, const Path& after, Progress& progress);

} // namespace tessera
