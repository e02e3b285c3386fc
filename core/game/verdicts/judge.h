#pragma once

#include "core/game/install/unsaved_view.h"
#include "core/game/uses/uses.h"

#include <unordered_set>

namespace tessera::game {

/// NeedsBaseGame: only a game or parent that is not at hand could supply it.
enum class Verdict { InAtlas, TextureFile, Missing, NeedsBaseGame };
std::string_view verdictName(Verdict verdict);

struct Unreferenced {
    /// Named by nothing that the game loads.
    std::vector<std::string> names;
    /// Used instead of `names` when some of the files that the game loads could not be read.
    std::vector<std::string> undecided;
    std::vector<std::string> warnings;
    /// The mod's own textures that no file read refers to, by their paths below the texture folder.
    std::vector<std::string> textures;
    std::vector<std::string> textureWarnings;
};

/// Checks the uses against the atlases. It is cheap, so make a new one after each edit. Safe from any thread.
class Judge {
public:
    /// `edited` take the places of the atlases of those names, unless they are null. `unsaved` are edits of the mod's
    /// loose files. `uses` must outlive the judge.
    explicit Judge(const Uses& uses, const std::map<std::string, ArchivePtr>& edited = {},
                   const FileChanges& unsaved = {});

    Verdict verdictOn(const Use& use) const;
    /// The problems of the install, its files and its atlases, then one for each missing name, errors before notes.
    Problems problems() const;
    /// Only the warnings that an atlas is absent, or split between layers.
    Problems atlasProblems() const;
    /// Among the sprites of the command bar's atlas, and the mod's textures.
    Unreferenced unreferenced() const;

private:
    struct Sprites {
        std::string atlasName;
        /// Null when there is none, or when a missing parent may hide it.
        ArchivePtr archive;
        std::unordered_set<std::string> names;
    };

    const Sprites& spritesFor(const Use& use) const;
    void addAtlasProblems(const Sprites& sprites, Problems& problems) const;
    void addUnreferencedTextures(Unreferenced& result, bool readAllXml) const;
    void addMisses(Problems& problems) const;
    /// Says what could mend a missing picture.
    void addHelp(Problem& problem) const;
    Problem problemOf(const std::vector<const Use*>& uses) const;

    const Uses& uses_;
    UnsavedView files_;
    /// For the names whose search tries an edited file, whether it finds one.
    std::unordered_map<std::string, bool> hasEditedFile_;
    /// The command bar's first.
    std::vector<Sprites> atlases_;
};

} // namespace tessera::game
