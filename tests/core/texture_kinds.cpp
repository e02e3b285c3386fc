#include "tests/core/texture_kinds.h"

#include "tests/core/support.h"

namespace tessera::test {

dds::Declaration byCode(std::string_view code) {
    return {dds::hasFourCc, dds::fourCc(code)};
}

dds::Declaration byDxgi(std::uint32_t number) {
    return {.flags = dds::hasFourCc, .code = dds::fourCc("DX10"), .dxgi = number};
}

Bytes randomDdsBytes(const dds::Declaration& declared, Size size, int levels, Shape shape, std::uint8_t mask) {
    dds::Header header = dds::newHeader(size, levels, declared);
    header.surfaces = shape == Shape::Plain ? 1 : shape == Shape::Cube ? 6 : 3;
    header.isVolume = shape == Shape::Volume;
    if (shape == Shape::Cube)
        header.faces = {0, 1, 2, 3, 4, 5};
    Bytes file = dds::headerBytes(header);
    const std::size_t count = header.chainBytes(levels) * header.surfaces;
    const Image noise = noiseImage({256, static_cast<int>(count / 1024 + 1)}, 7);
    for (const std::uint8_t byte : noise.bytes().first(count))
        file.push_back(byte & mask);
    return file;
}

std::vector<TextureKind> textureKinds() {
    constexpr Size size{64, 64};
    const auto kind = [&](const char* name, const dds::Declaration& declared, int levels, Shape shape = Shape::Plain,
                          std::uint8_t mask = 0xFF) {
        return TextureKind{name, ".dds", randomDdsBytes(declared, size, levels, shape, mask)};
    };
    // These bits keep a half float finite and positive.
    constexpr std::uint8_t finite = 0x5B;
    std::vector kinds{kind("DXT5 with mips", byCode("DXT5"), 7),
                      kind("DXT1 without mips", byCode("DXT1"), 1),
                      kind("BC4", byCode("ATI1"), 7),
                      kind("BC5", byCode("ATI2"), 7),
                      kind("BC7 as sRGB", byDxgi(99), 7),
                      kind("24 bits", {dds::isRgb, 0, 24, {0xFF0000, 0xFF00, 0xFF, 0}}, 3),
                      kind("16 bits a channel", byDxgi(11), 7),
                      kind("half floats", byDxgi(10), 7, Shape::Plain, finite),
                      kind("cube", byCode("DXT5"), 7, Shape::Cube),
                      kind("array", byDxgi(28), 7, Shape::Array),
                      kind("volume", byDxgi(28), 1, Shape::Volume)};
    kinds.push_back({"PNG of 16 bits", ".png", encodeImage(*openImage(memorySource(kinds[6].file)), Codec::Png)});
    return kinds;
}

} // namespace tessera::test
