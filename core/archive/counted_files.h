#pragma once

#include "core/archive/import.h"

namespace tessera {

enum class Takes { Pictures, AnyFiles };

/// Decides for every route which files count, and removes the others: backups, and where only pictures are taken,
/// other files and the images of atlases. Those for which `isWanted` holds stay. Returns warnings for the removed files
/// that look meant.
std::vector<std::string> keepCountedFiles(Imports& files, Takes takes,
                                          const std::function<bool(const Import&)>& isWanted);

/// The same, where every file that was named outright is wanted.
std::vector<std::string> keepOnlyPictures(Imports& imports);

} // namespace tessera
