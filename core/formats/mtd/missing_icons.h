#pragma once

#include "core/archive/archive.h"

namespace tessera::mtd {

struct IconUse {
    std::string name;
    int line;
};

/// The icons that unit XML names. Mod XML is often ill-formed, so this scans for elements and parses no tree.
std::vector<IconUse> iconsUsedIn(ByteView xml);

/// Looks through the XML files below `modFolder`, loose and inside containers.
Problems findMissingIcons(const Archive& atlas, const Path& modFolder, Progress& progress);

} // namespace tessera::mtd
