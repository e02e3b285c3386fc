#pragma once

#include "core/io/system/paths.h"

/// Where games and mods lie on a computer. Folder names come in any case.
namespace tessera::game {

/// The file or folder at `name`, which has slashes, in any letter case. What cannot be listed is not found.
std::optional<Path> pathBelow(const Path& folder, std::string_view name);
bool isNamed(const Path& path, std::string_view name);

/// Whether it holds XML or Art itself, and no Data.
bool isDataFolder(const Path& folder);
bool isGameFolder(const Path& folder);
std::string gameTitle(const Path& game);

enum class Edition { EmpireAtWar, ForcesOfCorruption };

struct FoundGame {
    Path folder;
    std::string reason;
};

/// The game of a mod in GAME/Mods or in Steam's Workshop folder. A Workshop mod gets `edition`, if that is known.
std::optional<FoundGame> gameAround(const Path& mod, std::optional<Edition> edition = {});
/// From Steam's libraries or the registry, Forces of Corruption first unless `edition` says which.
std::optional<FoundGame> installedGame(std::optional<Edition> edition = {});
/// The Empire at War that a Forces of Corruption builds on.
std::optional<FoundGame> baseGameOf(const Path& game, bool searchesComputer);
struct InstalledMod {
    /// From its modinfo.json, or else that of its folder.
    std::string name;
    Path folder;
    bool isFromWorkshop = false;
};
/// The mods in each game's Mods folder and Workshop, sorted by name.
std::vector<InstalledMod> modsOf(const std::vector<Path>& games);

/// The folders that may hold the Workshop mods for a mod or game.
std::vector<Path> workshopFoldersNear(const Path& folder);

} // namespace tessera::game
