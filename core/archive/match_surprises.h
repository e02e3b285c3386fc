#pragma once

#include "core/archive/archive.h"

namespace tessera {

/// Where these matched imports go elsewhere than the user may expect, or an option passes them all by.
std::vector<std::string> surprisesInMatching(const Archive& archive, const Imports& imports, const Options& options);

/// The last of those, for the files of a container. Empty when there is nothing to say.
std::string idleDdsFormat(const Imports& imports, const Options& options);

} // namespace tessera
