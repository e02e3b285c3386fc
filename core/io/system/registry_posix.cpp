#include "core/io/system/registry.h"

namespace tessera::os {

std::vector<std::string> registryTexts(const std::string&, const std::string&) {
    return {};
}

} // namespace tessera::os
