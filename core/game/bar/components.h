#pragma once

#include "core/game/bar/canvas.h"
#include "core/game/install/install.h"
#include "core/game/readers/xml_scanner.h"
#include "core/io/problem.h"

namespace tessera::game {

/// One object of CommandBarComponents.xml, as far as it says what is drawn where.
struct Component {
    enum class Kind { Shell, Button, Icon, Bar, Other };

    /// One tag that names sprites.
    struct Sprites {
        std::string tag;
        std::vector<XmlScanner::Value> names;
    };

    std::string name;
    /// The file that declares it, and where.
    Hit source;
    int line = 0;

    Kind kind = Kind::Other;
    std::string group;
    std::string model;
    int layer = 2;
    double scale = 1;
    bool swapsTexture = false;
    bool blendsSelected = false;
    Spot iconOffset;
    Spot mouseOverOffset;
    Spot disabledOffset;
    Spot barOffset;
    std::vector<Sprites> sprites;

    /// Null when the tag is absent or names none.
    const Sprites* spritesOf(std::string_view tag) const;
    /// Where it names that sprite in that tag.
    Mention mentionOf(const Sprites& list, const XmlScanner::Value& sprite) const;
};

struct ComponentFile {
    std::vector<Component> components;
    /// Ill-formed XML gives the components that could be read.
    std::vector<Fault> faults;
};

ComponentFile readComponents(const ByteSource& xml, const Hit& source);

} // namespace tessera::game
