#pragma once

#include "core/game/install/install.h"

namespace tessera {

/// `atlas` plus the sprites that `problems` report missing, each from the nearest hidden atlas that has it. Returns the
/// same state when there are none. `atlasName` says which atlas of the install it is.
ArchivePtr withLostSprites(const ArchivePtr& atlas, const game::Install& install, const Problems& problems,
                           Progress& progress, const std::string& atlasName = game::commandBar);

/// `picture` as an import that supplies the missing picture: into the atlas, or else into the texture folder.
Import filling(const MissingPicture& missing, Import picture);

struct Fillings {
    /// By the file name of the atlas that they go into, which is empty for the texture folder.
    std::map<std::string, Imports> byAtlas;
    std::vector<std::string> warnings;
};
/// Pairs each missing name with the picture of the same stem, unless there are several.
Fillings fillingsFrom(const Imports& pictures, const std::vector<MissingPicture>& missing);

/// The pictures that Problem::message suggests in place of missing ones. It opens each atlas once, and reads from disk.
class Suggestions {
public:
    /// `edited` replace the install's atlases of the same names. `install` must outlive this object.
    Suggestions(const game::Install& install, std::map<std::string, ArchivePtr> edited)
        : install_(install), edited_(std::move(edited)) {}

    /// The picture from a hidden atlas, or else one with a similar name.
    Import pictureFor(const MissingPicture& missing);

private:
    /// Null when that atlas lacks it.
    EntryPtr spriteOf(const game::FoundAtlas& atlas, const std::string& name);

    const game::Install& install_;
    std::map<std::string, ArchivePtr> edited_;
    std::map<const game::FoundAtlas*, ArchivePtr> opened_;
};

} // namespace tessera
