#pragma once

#include "core/archive/entry.h"

namespace tessera {

/// A note never affects an exit code.
enum class Severity { Note, Warning, Error };

/// A place in a mod's files that names a picture.
struct Mention {
    /// As it is written there.
    std::string name;
    /// On disk, or as ARCHIVE.meg/PATH/INSIDE.
    std::string path;
    /// Relative to the mod or game that holds it.
    std::string file;
    /// 0 in a model or map.
    int line = 0;
    std::string tag;
    std::string object;
};

/// A picture that the game seeks in vain.
struct MissingPicture {
    std::string name;
    /// The file name of the atlas that it is sought in. Empty when it is sought only as a file.
    std::string atlas;
    bool isSoughtAsFile = false;
    /// A name that exists and was perhaps meant.
    std::string nearMiss;
    /// The layer of the nearest hidden atlas that has it.
    std::string supplier;
    /// Whether `nearMiss` is this very name with its suffix. Then the name needs mending, and no picture is missing.
    bool lacksSuffix = false;
};

struct Problem {
    Severity severity = Severity::Error;
    /// Stable, for scripts. docs/command-line.md lists them.
    std::string code;
    std::string message;
    /// Null when it concerns the whole archive.
    EntryPtr entry;
    /// Whether Archive::repaired() mends it, or for a missing sprite, a copy from a hidden atlas.
    bool fixable = false;
    /// Set when it lies in another file.
    std::string file;
    int line = 0;
    std::vector<Mention> uses;
    std::optional<MissingPicture> missing;
    /// Whether it lies in the files of the game or a parent, and in none of the mod.
    bool isInherited = false;
    /// Whether it is a problem only to that game.
    bool isOfEmpireAtWar = false;
    /// Too common in good files for a check to list, but worth a word when an edit brings it in.
    bool isHint = false;
};
using Problems = std::vector<Problem>;

} // namespace tessera
