#pragma once

#include "core/game/install/folders.h"
#include "core/io/progress.h"

namespace tessera {

/// The folder's name for a mod of that name. The game takes no path with a space.
std::string modFolderNameFor(const std::string& name);

/// Makes an empty mod below `modsFolder`, whose modinfo.json names it and its parent, and returns its real path. Throws
/// when the folder is there already.
Path createSubmod(const std::string& name, const Path& modsFolder, const std::optional<game::InstalledMod>& parent,
                  Progress& progress);

} // namespace tessera
