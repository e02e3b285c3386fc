#pragma once

#include "core/archive/archive.h"

namespace tessera {

/// Warnings for matched imports with an unexpected destination, and for options that apply to none of the imports.
std::vector<std::string> matchWarnings(const Archive& archive, const Imports& imports, const Options& options);

/// A warning that a DDS format was chosen but no file becomes a DDS. Empty otherwise.
std::string unusedDdsFormatWarning(const Imports& imports, const Options& options);

} // namespace tessera
