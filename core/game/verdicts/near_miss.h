#pragma once

#include <string>
#include <vector>

namespace tessera::game {

/// Suggests the name that was meant by one that does not exist.
class NearMisses {
public:
    explicit NearMisses(std::vector<std::string> names);

    /// The same name with another suffix or folder, or else one a slip or two away. Empty when there is none.
    std::string nearestTo(const std::string& name) const;

private:
    std::vector<std::string> names_;
    std::vector<std::string> stems_;
};

} // namespace tessera::game
