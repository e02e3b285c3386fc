#pragma once

#include "core/tasks/compare.h"

namespace tessera {

/// Their loose pictures, and the entries of each archive against those of the archive of the same path.
/// Throws when neither folder has anything to compare.
std::vector<Difference> compareFolders(const Path& before, const Path& after, Progress& progress);

} // namespace tessera
