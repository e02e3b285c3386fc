#pragma once

#include "core/archive/archive.h"

namespace tessera {

/// Where these matched imports go elsewhere than the user may expect, or an option passes them all by.
std::vector<std::string> matchWarnings(const Archive& archive, const Imports& imports, const Options& options);

/// Says that a DDS format was chosen, and none of the files becomes a DDS. Empty when that is not so.
std::string unusedDdsFormatWarning(const Imports& imports, const Options& options);

} // namespace tessera
