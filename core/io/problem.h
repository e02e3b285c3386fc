#pragma once

#include "core/io/error.h"

#include <memory>

namespace tessera {

struct Entry;
using EntryPtr = std::shared_ptr<const Entry>;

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

/// A picture that the game looks for and does not find.
struct MissingPicture {
    std::string name;
    /// The file name of the atlas that it is sought in. Empty when it is sought only as a file.
    std::string atlas;
    bool isSoughtAsFile = false;
    /// A name that exists and was perhaps meant.
    std::string nearMiss;
    /// The layer of the nearest hidden atlas that has it.
    std::string supplier;
    /// Whether `nearMiss` is the same name plus a suffix. The name then needs fixing, and no picture is missing.
    bool lacksSuffix = false;

    bool hasSuggestion() const { return !lacksSuffix && (!supplier.empty() || !nearMiss.empty()); }
};

/// What a rule finds, or a conversion loses.
struct Problem {
    Severity severity = Severity::Error;
    /// Stable, for scripts. docs/command-line.md lists them.
    std::string code;
    std::string message;
    /// Null when it concerns the whole archive.
    EntryPtr entry;
    /// Whether Archive::repaired() mends it, or for a missing sprite, a copy from a hidden atlas.
    bool fixable = false;
    /// Set when the problem is in another file.
    std::string file;
    int line = 0;
    std::vector<Mention> uses;
    std::optional<MissingPicture> missing;
    /// Whether it lies in the files of the game or a parent, and in none of the mod.
    bool isInherited = false;
    /// Whether the problem applies only to Empire at War.
    bool isOfEmpireAtWar = false;
    /// Too common in good files for a check to list, but reported when an edit introduces it.
    bool isHint = false;
    /// The option that would avoid it.
    std::optional<Remedy> remedy;
};
using Problems = std::vector<Problem>;

/// A warning that only the write which caused it can detect. It has no code, since no check lists it.
inline Problem warningOf(std::string message, std::optional<Remedy> remedy = {}) {
    return {.severity = Severity::Warning, .message = std::move(message), .remedy = std::move(remedy)};
}

/// Skips empty messages.
inline Problems warningsOf(const std::vector<std::string>& messages) {
    Problems warnings;
    for (const std::string& message : messages)
        if (!message.empty())
            warnings.push_back(warningOf(message));
    return warnings;
}

inline void addAll(Problems& problems, Problems more) {
    problems.insert(problems.end(), std::move_iterator(more.begin()), std::move_iterator(more.end()));
}

} // namespace tessera
