#pragma once

#include "core/archive/archive.h"

namespace tessera {

/// Where the user has pointed some files.
struct ImportAim {
    /// The files that the archive is stored in, which a folder that is added may hold.
    std::vector<Path> ownFiles;
    /// The folder inside a container, with its last slash.
    std::string folder;
    /// Whether the user names the entry, so that the file's own path says nothing.
    bool isNamed = false;
    /// Whether there is no folder to drop on, as on the command line. A file with a bare name then replaces the only
    /// member of that name, or picture of that stem, wherever that lies.
    bool seeksNamesakes = false;
    /// The texture in view, with its face or slice. One plain picture that replaces the texture goes into that.
    std::optional<std::pair<EntryId, int>> surfaceInView;
};

struct AimedImports {
    Imports imports;
    Problems warnings;
};

/// Leaves out what is not meant for this archive, and gives the rest their paths in it.
AimedImports aimedImports(const Archive& archive, Imports files, const ImportAim& aim);

} // namespace tessera
