#include "resources/samples/ship_sample.h"
#include "tests/core/model_support.h"

#include <hwy/highway.h>

using namespace tessera;
using namespace tessera::test;

namespace {

Image flatFromAbove(TestAssets& files) {
    render::Shot shot = files.shotFromAbove();
    shot.isFlat = true;
    return drawn(shot);
}

} // namespace

TEST_CASE("a texture at one texel a pixel comes out exact and upright, and opaque whatever its alpha", "[models]") {
    TestAssets files;
    files.textures["t"] = noiseImage({16, 16}, 1);
    files.models["a"].meshes = {squareMesh("t")};
    Image expected = files.textures["t"];
    expected.makeOpaque();
    CHECK(flatFromAbove(files) == expected);
}

TEST_CASE("a far texture is drawn from its mips, and repeats", "[models]") {
    TestAssets files;
    Image& stripes = files.textures["t"] = Image({16, 16}, {0, 0, 0, 255});
    for (int i = 0; i < 256; i += 2)
        stripes.pixels()[i] = {200, 200, 200, 255};
    files.models["a"].meshes = {squareMesh("t")};
    files.models["a"].meshes[0].repeats = 7;
    CHECK(flatFromAbove(files) == Image({16, 16}, {100, 100, 100, 255}));
}

TEST_CASE("the nearest opaque part hides the others, and blended and added parts lie over it", "[models]") {
    TestAssets files;
    files.textures = {{"red", Image({1, 1}, {200, 0, 0, 0})},
                      {"green", Image({1, 1}, {0, 200, 0, 255})},
                      {"half", Image({1, 1}, {0, 0, 100, 128})},
                      {"glow", Image({1, 1}, {0, 40, 0, 0})}};
    files.models["a"].meshes = {
        squareMesh("glow", "MeshAdditive.fx", 6, 10, 3), squareMesh("half", "MeshAlpha.fx", 4, 4, 2),
        squareMesh("red", "MeshGloss.fx", 0, 12, 1),     squareMesh("green", "MeshGloss.fx", 0, 13, 0),
        squareMesh("green", "MeshAlpha.fx", 0, 2, 0.5),  squareMesh("green", "MeshShadowVolume.fx", 0, 16, 9)};
    const Image image = flatFromAbove(files);
    const auto at = [&](int place) { return image.at(place, 15 - place); };
    CHECK(at(1) == Rgba{200, 0, 0, 255});
    CHECK(at(5) == Rgba{100, 0, 50, 255});
    CHECK(at(7) == Rgba{100, 40, 50, 255});
    CHECK(at(12) == Rgba{0, 240, 0, 255});
    CHECK(at(14) == Rgba{0, 40, 0, 40});
    CHECK(image.at(0, 0) == Rgba{0, 0, 0, 0});

    const render::Shot shot = files.shotFromAbove();
    const auto textureAt = [&](int place) {
        return files.figure()
            ->textures[*shot.scene->materials[*render::materialAt(shot, {place, 15 - place})].base]
            .name;
    };
    CHECK(std::vector{textureAt(1), textureAt(10), textureAt(14)} == std::vector<std::string>{"red", "red", "glow"});
    CHECK(!render::materialAt(shot, {0, 0}));
}

TEST_CASE("light, team colour and a normal map follow their formulas, and the back is not drawn", "[models]") {
    TestAssets files;
    files.textures = {{"t", Image({1, 1}, {200, 200, 200, 255})},
                      {"left", Image({1, 1}, {0, 128, 128, 255})},
                      {"right", Image({1, 1}, {255, 128, 128, 255})}};
    samples::ModelSketch::Mesh& mesh = files.models["a"].meshes.emplace_back(squareMesh("t", "MeshBumpColorize.fx"));
    const auto colour = [&](glm::vec3 team) {
        render::Shot shot = files.shotFromAbove();
        shot.team = team;
        return drawn(shot).at(8, 8);
    };
    // The light comes from (-0.45, 0.55, 0.7), as the viewer sees it.
    CHECK(colour({1, 0.5, 0}) == Rgba{192, 96, 0, 255});
    mesh.normalMap = "left";
    CHECK(colour(glm::vec3(1)).r == 152);
    mesh.normalMap = "right";
    CHECK(colour(glm::vec3(1)).r == 80);
    mesh.colours = {{"Diffuse", {0, 0, 0}}, {"Emissive", {0.25, 0, 0}}};
    CHECK(colour(glm::vec3(1)) == Rgba{100, 0, 0, 255});

    render::Shot below = files.shotFromAbove();
    below.camera.angles.elevation = -90;
    CHECK(drawn(below) == Image({16, 16}));
}

TEST_CASE("edges are smooth, and triangles that share one leave no seam", "[models]") {
    TestAssets files;
    files.textures["t"] = Image({1, 1}, {50, 50, 50, 255});
    files.models["a"].meshes = {squareMesh("t", "MeshAdditive.fx", -20, 60),
                                squareMesh("t", "MeshGloss.fx", 0, 4.5, 1)};
    render::Shot shot = files.shotFromAbove();
    shot.camera.angles.azimuth = 33;
    shot.isFlat = true;
    CHECK(std::ranges::all_of(drawn(shot).pixels(), [](Rgba pixel) { return pixel.r == 50; }));

    files.models["a"].meshes.erase(files.models["a"].meshes.begin());
    shot = files.shotFromAbove();
    shot.isFlat = true;
    CHECK(render::pictureOf(shot)->readAll().at(4, 14) == Rgba{50, 50, 50, 128});
}

TEST_CASE("a billboard faces the camera from any side", "[models]") {
    TestAssets files;
    files.textures["t"] = Image({1, 1}, {9, 9, 9, 255});
    files.models["a"].bones.push_back({.name = "Glow", .parent = 0, .degrees = 40, .billboard = 1});
    samples::ModelSketch::Mesh& mesh = files.models["a"].meshes.emplace_back(squareMesh("t", "MeshAdditive.fx"));
    mesh.bone = 1;
    mesh.geometry = render::Geometry{{{{-30, 0, -9}}, {{30, 0, -9}}, {{0, 0, 40}}}, {{0, 1, 2}}};
    render::Shot shot = files.shotFromAbove();
    shot.camera = {{GENERATE(0.0, 130.0), GENERATE(-50.0, 80.0)}, {0, 0, 0}, 16};
    CHECK(drawn(shot) == Image({16, 16}, {9, 9, 9, 9}));
}

TEST_CASE("every processor and every number of threads draws the same", "[models]") {
    const game::Assets assets{[](const std::string&) {
                                  return game::Asset{{}, "ship", [] { return memorySource(samples::gunshipModel()); }};
                              },
                              [](const std::string& name) {
                                  return game::Asset{{}, name, {}, [] { return pictureOf(noiseImage({37, 64}, 3)); }};
                              }};
    game::TextureCache cache;
    const game::TexturedFigure ship(game::assemble({"ship"}, {}, assets, Progress::none()), assets, 4096, cache,
                                    Progress::none());
    render::Shot shot = ship.shot(ship.fittedCamera({150, 20}, {301, 203}), {301, 203}, {1, 0.2, 0.4});
    shot.samples = 2;
    const Image usual = drawn(shot);
    for (const auto target : hwy::SupportedAndGeneratedTargets()) {
        hwy::SetSupportedTargetsForTest(target);
        setThreadCount(1 + target % 3);
        CHECK(drawn(shot) == usual);
    }
    hwy::SetSupportedTargetsForTest(0);
    setThreadCount(0);
}

TEST_CASE("too much overdraw is refused before anything is drawn", "[models]") {
    TestAssets files;
    files.models["a"].meshes.assign(300, squareMesh("t"));
    render::Shot shot = files.shotFromAbove();
    shot.size = {1000, 1000};
    CHECK(mentions(failureOf([&] { drawn(shot); }), "more than 256 times"));
}
