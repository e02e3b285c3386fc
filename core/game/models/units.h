#pragma once

#include "core/game/install/loaded_xml.h"
#include "core/game/models/assembly.h"

namespace tessera::game {

/// What the XML that the game loads says about models. Immutable, and so safe from any thread.
class Units {
public:
    /// Reads the objects and factions among `files`, and the hardpoints.
    Units(const Install& install, const std::vector<LoadedFile>& files);

    /// By name.
    const std::vector<Unit>& all() const { return units_; }
    const std::vector<Faction>& factions() const { return factions_; }
    /// The unit that best represents the icon, among the units that name it. Null when none does.
    const Unit* withIcon(const std::string& icon) const;

    /// The faults of the XML that was read.
    const Problems& xmlProblems() const { return xmlProblems_; }
    /// A warning for each named model that no layer has; or a single note if a layer is unavailable.
    const Problems& missingModels() const { return missingModels_; }

private:
    std::vector<Unit> units_;
    std::vector<Faction> factions_;
    /// By the names of icons, in capitals.
    std::map<std::string, std::size_t> bestForIcon_;
    Problems xmlProblems_;
    Problems missingModels_;
};

} // namespace tessera::game
