#pragma once

#include <string>
#include <vector>

namespace tessera::game {

/// For each of `missing`, the likely intended name in `names`: the same name with another suffix or folder, or else the
/// first within a typo or two. Empty where there is none.
std::vector<std::string> nearMissesOf(const std::vector<std::string>& missing, const std::vector<std::string>& names);

} // namespace tessera::game
