#pragma once

#include "core/game/install/install.h"
#include "core/game/readers/tag_rules.h"

namespace tessera::game {

struct LoadedFile {
    Hit hit;
    /// Nothing for a file that no list names: its root then says what it is.
    std::optional<FileKind> kind;
};

struct LoadedXml {
    /// The files that may name pictures, in the order of their lists.
    std::vector<LoadedFile> files;
    /// Whether all the mods' XML was taken because there is no list.
    bool isEverything = false;
    Problems problems;
};

LoadedXml findLoadedXml(const Install& install, const Progress& progress);

} // namespace tessera::game
