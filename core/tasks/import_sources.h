#pragma once

#include "core/archive/archive.h"

namespace tessera {

/// The destination that the user chose for some files.
struct ImportAim {
    /// The archive's own files, which an added folder may contain.
    std::vector<Path> ownFiles;
    /// The folder inside a container, with its last slash.
    std::string folder;
    /// Whether the user names the entry, so that the file's own path says nothing.
    bool isNamed = false;
    /// Whether no folder can be chosen, as on the command line. A file with a bare name then replaces the only member
    /// of that name, or picture of that stem, in any folder.
    bool seeksNamesakes = false;
    /// The texture in view, with its face or slice. A single plain picture replaces only that face or slice.
    std::optional<std::pair<EntryId, int>> surfaceInView;
};

struct AimedImports {
    Imports imports;
    Problems warnings;
};

/// Skips the files that are not meant for this archive, and gives the rest their paths in it.
AimedImports aimedImports(const Archive& archive, Imports files, const ImportAim& aim);

} // namespace tessera
