#pragma once

#include <glm/vec3.hpp>

#include <string>
#include <vector>

namespace tessera::game {

/// The models that are drawn together, as XML names them.
struct Assembly {
    struct HardPoint {
        /// Each may be empty.
        std::string model;
        std::string bone;
        /// The hull's mesh that shows only once this is destroyed.
        std::string damageDecal;

        bool operator==(const HardPoint&) const = default;
    };

    std::string hull;
    std::vector<HardPoint> hardPoints;
    /// Named, but not defined.
    std::vector<std::string> unknownHardPoints;

    bool operator==(const Assembly&) const = default;
};

/// An object of the game that has a model, or a group that shows one.
struct Unit {
    std::string name;
    /// The tag of its element, such as SpaceUnit or Squadron.
    std::string kind;
    /// Empty when it names none.
    std::string icon;
    Assembly assembly;
    /// From 0 to 1, while no faction is chosen.
    glm::vec3 colour{1};
    bool isInfantry = false;
    /// The layer of the file that defines the unit.
    std::size_t layer = 0;

    bool operator==(const Unit&) const = default;
};

struct Faction {
    std::string name;
    /// As in a skirmish.
    glm::vec3 colour{1};
};

} // namespace tessera::game
