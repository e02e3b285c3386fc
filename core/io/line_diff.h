#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace tessera {

struct DiffLine {
    enum class Kind { Same, Removed, Added };

    Kind kind;
    /// From 1: in the new text, or for a removed line in the old one.
    std::size_t number;
    std::string text;
};

/// All lines of both, with as few removed and added as can be. Line ends of any kind count as the same. Past some
/// thousands of changes, all between the first and the last counts as changed.
std::vector<DiffLine> diffLines(std::string_view before, std::string_view after);

} // namespace tessera
