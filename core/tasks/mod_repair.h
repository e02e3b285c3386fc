#pragma once

#include "core/game/install.h"
#include "core/store/saving.h"

namespace tessera {

/// `atlas` with the sprites that `problems` miss, each from the nearest hidden atlas that has it.
/// Returns that very state when there are none. `atlasName` says which atlas of the install it is.
ArchivePtr withLostSprites(const ArchivePtr& atlas, const game::Install& install, const Problems& problems,
                           Progress& progress, const std::string& atlasName = game::commandBar);

/// Writes a picture as a new loose file of the mod, where the game seeks a texture of that name.
SaveReport addTextureTo(const game::Install& install, const std::string& name, const Import& picture,
                        Progress& progress);

} // namespace tessera
