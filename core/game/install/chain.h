#pragma once

#include "core/io/problem.h"
#include "core/store/mod_layers.h"

/// What Empire at War and Forces of Corruption load. docs/dev/game-rules.md has the rules.
namespace tessera::game {

struct ChainHints {
    /// The folder that holds the game's Data. An empty path means that no game is wanted.
    std::optional<Path> game;
    /// Nearest first. When set, even to an empty list, they override the parents in modinfo.json.
    std::optional<std::vector<Path>> parents;
    /// Taken when the place of the mod does not lead to a game.
    std::optional<Path> rememberedGame;
    /// Whether Steam's libraries and the registry are the last resort.
    bool searchesComputer = false;
    /// X, to read X-modinfo.json over modinfo.json.
    std::string variant;
};

struct Chain {
    /// The mod, its parents, the game and the base game, as far as they exist. A game that was opened comes first.
    std::vector<Layer> layers;
    /// What was taken and why, line by line.
    std::vector<std::string> explanation;
    Problems problems;
    /// What the mod offers for ChainHints::variant.
    std::vector<std::string> variants;
    /// The files and folders that the result depends on.
    std::vector<Path> consulted;
    /// Whether a modinfo.json was ignored that may name parents.
    bool hasUnreadParents = false;

    /// Null when there is none.
    const Layer* game() const;
    bool lacksParent() const;
    /// Whether the game and every parent were found, so that what the chain lacks is really missing.
    bool isComplete() const;
    /// Whether a parent, known or unknown, may be missing from the chain.
    bool isInDoubt() const;
};

/// Throws when `mod` or a folder of the hints is not what it should be. Other faults become problems.
Chain findChain(const Path& mod, const ChainHints& hints = {});

/// Whether the folder is a mod or game of Empire at War, by a few folder listings.
bool looksLikeModOrGame(const Path& folder);
/// Whether it bears the marks of another game that has MTDs and MEGs.
bool belongsToOtherGame(const Path& folder);
/// For each folder that has been looked at, whether it is a game's.
using KnownGameFolders = std::unordered_map<Path::string_type, bool>;
/// The game that owns the file, which need not exist. A game does not own the files in its Mods folder.
std::optional<Path> gameOwning(const Path& file, KnownGameFolders* known = nullptr);
/// The folder that holds the nearest "Data" folder above the file.
std::optional<Path> folderAboveData(const Path& file);

} // namespace tessera::game
