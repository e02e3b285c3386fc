#pragma once

#include "core/io/text.h"

namespace tessera::samples {

/// One archive of each format. `scale` 1 gives the samples that ship; 8 makes the pictures an eighth as wide.
void writeSamples(const Path& folder, int scale = 1);
/// The program icon as PNGs and as an .ico.
void writeIcons(const Path& folder);

} // namespace tessera::samples
