#pragma once

#include "core/archive/entry.h"

namespace tessera {

/// A note never affects an exit code.
enum class Severity { Note, Warning, Error };

struct Problem {
    Severity severity = Severity::Error;
    /// Stable, for scripts. docs/command-line.md lists them.
    std::string code;
    std::string message;
    /// Null when it concerns the whole archive.
    EntryPtr entry;
    /// Whether Archive::repaired() mends it.
    bool fixable = false;
    /// Set when it lies in another file.
    std::string file;
    int line = 0;
};
using Problems = std::vector<Problem>;

} // namespace tessera
