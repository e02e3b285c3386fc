#pragma once

#include "core/image/codecs/dds.h"

namespace tessera::test {

dds::Declaration byCode(std::string_view code);
dds::Declaration byDxgi(std::uint32_t number);

enum class Shape { Plain, Cube, Array, Volume };
/// With random bytes for pixels. `mask` is laid over each of them.
Bytes randomDdsBytes(const dds::Declaration& declared, Size size, int levels, Shape shape = Shape::Plain,
                     std::uint8_t mask = 0xFF);

struct TextureKind {
    std::string name;
    std::string suffix;
    Bytes file;
};
/// One for each trait that a texture can have, all of 64x64.
std::vector<TextureKind> textureKinds();

} // namespace tessera::test
