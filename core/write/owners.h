#pragma once

#include "core/game/install/chain.h"
#include "core/write/intent.h"

namespace tessera {

/// Finds which game or mod owns a file, from paths alone. It reads from disk, and looks at each folder once.
class Owners {
public:
    /// `origin` is the file or folder that the work began with, and may be empty.
    explicit Owners(const Path& origin);

    /// The question that a write to `file` raises.
    std::optional<Question> questionAbout(const Path& file, const Intent& intent);

private:
    std::optional<Path> parentHolding(const Path& file, const std::optional<Path>& mod);

    std::optional<Path> modOfOrigin_;
    game::KnownGameFolders gameFolders_;
    std::map<Path, std::vector<Path>> parentsByMod_;
};

/// Where a member goes as a loose file of the mod in `folder`, which need not exist.
Location looseLocation(const Location& member, const Path& folder);

} // namespace tessera
