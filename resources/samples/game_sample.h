#pragma once

#include "core/io/text.h"

namespace tessera::samples {

/// A small game, with the mod Mods/Frontier and its submod Mods/Frontier_Plus. The mod lacks one icon and misspells
/// another, and the submod's atlas has lost one that the mod's has. The mod has a command bar of its own.
void writeGameSample(const Path& folder, int scale = 1);

} // namespace tessera::samples
