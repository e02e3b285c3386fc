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

/// The pictures that Problem::message suggests in place of missing ones. It opens each atlas once, and reads from disk.
class Suggestions {
public:
    /// `edited` take the places of the atlases in force, by their names. `install` must outlive it.
    Suggestions(const game::Install& install, std::map<std::string, ArchivePtr> edited)
        : install_(install), edited_(std::move(edited)) {}

    /// From a hidden atlas, or else of a similar name.
    Import pictureFor(const MissingPicture& missing);

private:
    /// Null when that atlas lacks it.
    EntryPtr spriteOf(const game::FoundAtlas& atlas, const std::string& name);

    const game::Install& install_;
    std::map<std::string, ArchivePtr> edited_;
    std::map<const game::FoundAtlas*, ArchivePtr> opened_;
};

} // namespace tessera
