#pragma once

#include "core/archive/archive.h"

namespace tessera {

/// The sprites that have the same size and pixels, in groups of two or more, in the order of the archive.
std::vector<Entries> identicalSprites(const Archive& archive, Progress& progress);

} // namespace tessera
