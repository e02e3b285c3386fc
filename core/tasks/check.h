#pragma once

#include "core/game/install/chain.h"
#include "core/rules/judging.h"
#include "core/store/folder_scan.h"
#include "core/store/mount_cache.h"
#include "core/store/stored_archive.h"

namespace tessera {

struct CheckOptions {
    /// Repair what can be repaired without loss, and save.
    bool fix = false;
    /// The mod whose XML is searched for icons that an atlas lacks.
    std::optional<Path> modFolder;
    std::optional<Location> image;
    game::ChainHints chain;
    /// Shared by the checks of many paths. A repair empties it.
    MountCachePtr mounts = std::make_shared<MountCache>();
    /// Skips decoding where the header proves the pixels valid. The results are the same unless the disk is failing.
    bool isQuick = false;
};

struct CheckedFile {
    Location location;
    /// What is left after any repair. A file that does not open has one problem that says why.
    Problems problems;
    Problems fixed;
    /// What the repair wrote.
    std::vector<Location> written;
    Problems warnings;
    /// Set for the report on a whole mod, which is no file.
    bool isMod = false;
    /// Which game and parents were taken for that mod, and why.
    std::vector<std::string> explanation;
};

/// Checks an archive, or every archive and image below a folder, with the archives inside containers.
/// Each Empire at War mod among them is also checked for the pictures that it names and lacks. A repair never writes
/// into the game or a parent of the mod.
std::vector<CheckedFile> checkPath(const Location& location, const CheckOptions& options, Progress& progress);

/// Checks one file, and the archives inside it, as a check of its folder would.
std::vector<CheckedFile> checkFound(const FoundFile& file, const CheckOptions& options, Progress& progress);
/// The problem to report for a file that does not open. Call inside a catch block.
Problem problemOfUnopened(const Location& location, bool isInFolder);

} // namespace tessera
