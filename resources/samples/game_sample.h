#pragma once

#include "core/io/text.h"

namespace tessera::samples {

/// A small game, with the mod Mods/Frontier and its submod Mods/Frontier_Plus. The mod lacks one icon and misspells
/// another, and the submod's atlas has lost one that the mod's has.
void writeGameSample(const Path& folder, int scale = 1);

/// An .alo whose one mesh has these textures, and no vertices.
Bytes modelWithTextures(const std::vector<std::string>& textures);

} // namespace tessera::samples
