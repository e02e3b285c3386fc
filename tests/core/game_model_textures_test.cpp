#include "core/game/models/shaders.h"
#include "core/game/readers/model_textures.h"
#include "resources/samples/model_writer.h"
#include "tests/core/catch.h"

using namespace tessera;
using namespace tessera::test;

TEST_CASE("models, particles and maps name textures", "[game]") {
    const auto namesIn = [](const std::vector<game::NamedTexture>& textures) {
        std::vector<std::string> names(textures.size());
        std::ranges::transform(textures, names.begin(), &game::NamedTexture::name);
        return names;
    };
    using Names = std::vector<std::string>;
    Bytes model = samples::modelWithTextures({"a.tga", "B.dds", "A.TGA"});
    CHECK(namesIn(game::texturesOfModel(memorySource(model))) == Names{"a.tga", "B.dds"});
    model.pop_back();
    CHECK(mentions(failureOf([&] { game::texturesOfModel(memorySource(model)); }), "runs past the end"));

    Bytes particles;
    append<std::uint32_t>(particles, 0x900, 0x80000034, 0x800, 0x8000002C, 0x700, 0x80000024);
    append<std::uint32_t>(particles, 0x3, 4, 'a', 0x16, 4, 'n', 0x45, 4, 'b');
    CHECK(namesIn(game::texturesOfModel(memorySource(particles))) == Names{"a", "b"});

    const std::string longName = std::string(40, 'w') + ".DDS";
    CHECK(namesIn(game::texturesOfMap(*memorySource(samples::modelWithTextures({"sand 1.tga", longName, "a.alo"})))) ==
          Names{"sand 1.tga", longName});
}

TEST_CASE("zeros are no model, but may pad one", "[game]") {
    CHECK(mentions(failureOf([] { game::texturesOfModel(memorySource(Bytes(64))); }), "zeros"));
    Bytes model = samples::modelWithTextures({"a.tga"});
    model.resize(model.size() + 64);
    CHECK(game::texturesOfModel(memorySource(model)).size() == 1);
    model.resize(model.size() + 8192);
    CHECK(mentions(failureOf([&] { game::texturesOfModel(memorySource(model)); }), "zeros"));
}

TEST_CASE("a shader's name says what it makes of a texture", "[game]") {
    using enum TextureRole;
    CHECK(game::roleIn("MeshBumpColorize.fx", "BASETEXTURE") == TeamColoured);
    CHECK(game::roleIn("RSkinBumpColorize.fx", "NORMALTEXTURE") == NormalMap);
    CHECK(game::roleIn("MeshGloss.fx", "BASETEXTURE") == Opaque);
    CHECK(game::roleIn("MeshAlpha.fx", "BASETEXTURE") == Blended);
    CHECK(game::roleIn("Planet.fx", "BASETEXTURE") == Unknown);
    CHECK(game::roleIn("MeshShadowVolume.fx", "BASETEXTURE") == Unknown);
}
