#pragma once

#include "core/game/install/install.h"

namespace tessera::game {

/// A child of an XML file's root, with the tags that say how it looks.
struct XmlObject {
    enum Tag {
        SpaceModel,
        LandModel,
        AnyModel,
        GalacticModel,
        TerrainModels,
        AttachedModel,
        VariantOf,
        SquadronUnits,
        CompanyUnits,
        HardPoints,
        AttachmentBone,
        DamageDecal,
        Icon,
        Affiliation,
        Categories,
        OwnColour,
        FactionColour,
    };
    struct Value {
        /// One for a name, and any number for a list. Empty for a tag that is set to nothing.
        std::vector<std::string> words;
        int line = 0;
    };

    std::string name;
    std::string kind;
    std::map<Tag, Value> values;
    /// Set by the caller, which owns it.
    const Hit* file = nullptr;
};

std::string_view spellingOf(XmlObject::Tag tag);

/// The file's named objects. Reads what it can of a faulty file, and adds the faults to `problems`.
std::vector<XmlObject> readXmlObjects(const Install& install, const Hit& file, Problems& problems);

} // namespace tessera::game
