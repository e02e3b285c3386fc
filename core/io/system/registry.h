#pragma once

#include "core/io/text.h"

namespace tessera::os {

/// The texts that the Windows registry holds under that key and name: the user's, then the machine's for 32-bit and
/// for 64-bit programs. Other systems have none.
std::vector<std::string> registryTexts(const std::string& key, const std::string& name);

} // namespace tessera::os
