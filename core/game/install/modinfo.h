#pragma once

#include "core/game/install/folders.h"
#include "core/game/readers/xml_scanner.h"

namespace tessera::game {

struct Dependency {
    enum class Type { Folder, Workshop, Virtual };

    Type type = Type::Folder;
    std::string identifier;
    std::string variant;
    int line = 0;
    /// Whether its own dependencies count too.
    bool isExpanded = true;
    /// The dependencies of a virtual mod, which has no file to list them.
    std::vector<Dependency> dependencies;
};

/// What a modinfo.json says. A property that it lacks is not set, so that a variant can override the others.
struct ModInfo {
    static constexpr std::uint64_t mostBytes = 1 << 20;

    std::optional<std::string> name;
    /// Nearest first.
    std::optional<std::vector<Dependency>> dependencies;
    /// From its Workshop tags.
    std::optional<Edition> edition;
    /// When this is set, nothing else is.
    std::optional<Fault> fault;
};

ModInfo parseModInfo(const ByteSource& source);

} // namespace tessera::game
