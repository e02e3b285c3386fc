#pragma once

#include "core/game/install.h"
#include "core/store/saving.h"

namespace tessera {

/// `atlas` with the sprites that `problems` miss, each from the nearest hidden atlas that has it.
/// Returns that very state when there are none. `atlasName` says which atlas of the install it is.
ArchivePtr withLostSprites(const ArchivePtr& atlas, const game::Install& install, const Problems& problems,
                           Progress& progress, const std::string& atlasName = game::commandBar);

/// Where an edit of `stored` is saved: in its place, or as loose files of the mod if the game or a parent supplies
/// any of its files. Throws when it can be saved nowhere.
Location saveTargetIn(const game::Install& install, const StoredArchive& stored);
/// The same, and makes its folders and sets the options that a save there needs.
Location prepareSaveIn(const game::Install& install, const StoredArchive& stored, SaveOptions& options);
/// Saves there, and so never into the game or a parent.
SaveReport saveIntoMod(const game::Install& install, const Archive& edited, const StoredArchive& stored,
                       SaveOptions options, Progress& progress);

/// Writes a picture as a new loose file of the mod, where the game seeks a texture of that name.
SaveReport addTextureTo(const game::Install& install, const std::string& name, const Import& picture,
                        Progress& progress);

} // namespace tessera
