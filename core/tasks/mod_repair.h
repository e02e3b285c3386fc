#pragma once

#include "core/game/install/install.h"

namespace tessera {

/// `atlas` with the sprites that `problems` miss, each from the nearest hidden atlas that has it.
/// Returns that very state when there are none. `atlasName` says which atlas of the install it is.
ArchivePtr withLostSprites(const ArchivePtr& atlas, const game::Install& install, const Problems& problems,
                           Progress& progress, const std::string& atlasName = game::commandBar);

/// A picture on its way to where the game seeks that missing one: into the atlas, or else into the texture folder.
Import filling(const MissingPicture& missing, Import picture);

struct Fillings {
    /// By the file name of the atlas that they go into, which is empty for the texture folder.
    std::map<std::string, Imports> byAtlas;
    std::vector<std::string> warnings;
};
/// For each missing name, the one picture of its stem. Several are never chosen between.
Fillings fillingsFrom(const Imports& pictures, const std::vector<MissingPicture>& missing);

/// The picture that Problem::message suggests in its place: from a hidden atlas, or else of a similar name. `atlas` is
/// the one in force, and may be null for a texture. Reads from disk.
Import suggestedFor(const MissingPicture& missing, const game::Install& install, const ArchivePtr& atlas);

} // namespace tessera
