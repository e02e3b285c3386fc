#pragma once

#include <string>
#include <vector>

namespace tessera::game {

/// For each of `missing`, the one of `names` that was perhaps meant: the same with another suffix or folder, or else
/// the first that is a slip or two away. Empty where there is none.
std::vector<std::string> nearMissesOf(const std::vector<std::string>& missing, const std::vector<std::string>& names);

} // namespace tessera::game
