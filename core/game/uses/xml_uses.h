#pragma once

#include "core/game/install/loaded_xml.h"
#include "core/game/uses/uses.h"

namespace tessera::game {

/// What one XML file says about pictures.
struct XmlUses {
    struct Object {
        std::string name;
        /// Its uses run from here up to those of the next object.
        std::size_t firstUse = 0;
    };

    std::vector<Use> uses;
    std::vector<Object> objects;
    std::vector<std::string> iconPrefixes;
    /// Set by GUIDialogs.xml.
    std::string dialogAtlas;
    Problems problems;
};

/// A file that is ill-formed or cannot be read gives problems, and the uses that could be read.
XmlUses readXmlUses(const Install& install, const LoadedFile& file);

} // namespace tessera::game
