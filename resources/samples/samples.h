#pragma once

#include "core/archive/archive.h"

namespace tessera::samples {

/// One archive of each format. `scale` 1 gives the samples that ship; 8 makes the pictures an eighth as wide.
void writeSamples(const Path& folder, int scale = 1);
/// Replaces what is there.
void saveSample(const ArchivePtr& archive, const Path& path);
/// The program icon as PNGs and as an .ico.
void writeIcons(const Path& folder);

} // namespace tessera::samples
