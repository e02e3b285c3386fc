#pragma once

#include "core/archive/archive.h"

namespace tessera {

/// The sprites that have the same size and pixels, in groups of two or more, in the order of the archive.
std::vector<Entries> identicalSprites(const Archive& archive, Progress& progress);

/// The files that have the same bytes, in groups of two or more. One that cannot be read is in none.
std::vector<Entries> identicalFiles(const Entries& files, Progress& progress);

} // namespace tessera
