#pragma once

#include "core/tasks/check.h"

namespace tessera {

namespace game {
class Install;
}

struct ModCheck {
    /// Copy lost sprites from the hidden atlases, and save.
    bool fix = false;
    /// The atlas to check instead of the one the game loads, or when the folder is not laid out as a mod.
    std::optional<StoredArchive> atlas;
    /// Whether the user named this atlas and this mod.
    bool wasNamed = false;
};

/// Finds the pictures that the mod names but lacks. The result's location is the mod's folder.
CheckedFile checkMod(const std::shared_ptr<const game::Install>& install, const ModCheck& options, Progress& progress);

} // namespace tessera
