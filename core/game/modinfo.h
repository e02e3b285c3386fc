#pragma once

#include "core/game/xml_scanner.h"

namespace tessera::game {

struct Dependency {
    enum class Type { Folder, Workshop, Virtual };

    Type type = Type::Folder;
    std::string identifier;
    std::string variant;
    int line = 0;
    /// Whether its own dependencies count too.
    bool isExpanded = true;
};

/// What a modinfo.json says. A property that it lacks is not set, so that a variant can override the others.
struct ModInfo {
    static constexpr std::uint64_t mostBytes = 1 << 20;

    std::optional<std::string> name;
    /// Nearest first.
    std::optional<std::vector<Dependency>> dependencies;
    /// When this is set, nothing else is.
    std::optional<Fault> fault;
};

ModInfo parseModInfo(const ByteSource& source);

} // namespace tessera::game
