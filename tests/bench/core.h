#pragma once

#include "core/io/text.h"

namespace tessera::bench {

/// Baselines: one thread of zlib and libpng at their defaults.
void extractWithLibpng(const Path& archive, const Path& folder);
void packMtxWithZlib(const Path& folder, const Path& archive);

/// Integer multiply-adds a second on one thread, with the widest instruction that the machine has.
double peakMultiplyAdds();

} // namespace tessera::bench
