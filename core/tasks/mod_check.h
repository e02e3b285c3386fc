#pragma once

#include "core/tasks/check.h"

namespace tessera {

namespace game {
class Install;
}

struct ModCheck {
    /// Copy lost sprites from the hidden atlases, and save.
    bool fix = false;
    /// An atlas to look in when the one in force is not meant, or when the folder is not laid out as a mod.
    std::optional<StoredArchive> atlas;
    /// Whether the user named this atlas and this mod.
    bool wasNamed = false;
};

/// What the mod names and lacks. The result's location is the mod's folder.
CheckedFile checkMod(const std::shared_ptr<const game::Install>& install, const ModCheck& options, Progress& progress);

/// Tells what a write does to the Empire at War mod that it goes into, if there is one.
class ModBeforeWrite {
public:
    /// `place` is the file or folder that will be written. Reads the mod's XML and models.
    ModBeforeWrite(const Path& place, Progress& progress);
    /// Reads them again.
    Problems newProblems(Progress& progress) const;

private:
    std::optional<Path> mod_;
    Problems known_;
};

/// False for an edit in place that takes no name away, and brings in nothing but pictures under names that were there
/// or as sprites.
bool mayAffectMod(const Archive& before, const Archive& after);

} // namespace tessera
