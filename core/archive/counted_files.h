#pragma once

#include "core/archive/import.h"

namespace tessera {

enum class Takes { Pictures, AnyFiles };

/// Removes the files that no kind of import should take: backups, and with Takes::Pictures also atlas images and
/// non-pictures. Files that `isWanted` accepts stay. Returns warnings for removed files that the user may have meant.
std::vector<std::string> keepCountedFiles(Imports& files, Takes takes,
                                          const std::function<bool(const Import&)>& isWanted);

/// keepCountedFiles() for pictures, keeping every file that was named explicitly.
std::vector<std::string> keepOnlyPictures(Imports& imports);

} // namespace tessera
