#pragma once

#include "core/io/streams/byte_source.h"

namespace tessera::game {

/// The textures that an .alo model or particle system names, each once. Throws when its chunks do not fit.
std::vector<std::string> texturesOfModel(const ByteSourcePtr& bytes);
/// The plain strings of a .ted map that end in .tga or .dds, each once.
std::vector<std::string> texturesOfMap(const ByteSource& map);

} // namespace tessera::game
