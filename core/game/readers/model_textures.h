#pragma once

#include "core/image/texture/role.h"
#include "core/io/streams/byte_source.h"

namespace tessera::game {

struct NamedTexture {
    std::string name;
    TextureRole role = TextureRole::Unknown;
};

/// The textures that an .alo model or particle system names, each once. Throws when its chunks do not fit.
std::vector<NamedTexture> texturesOfModel(const ByteSourcePtr& bytes);
/// The plain strings of a .ted map that end in .tga or .dds, each once.
std::vector<NamedTexture> texturesOfMap(const ByteSource& map);

} // namespace tessera::game
