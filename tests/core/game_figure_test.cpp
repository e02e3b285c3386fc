#include "tests/core/model_support.h"

using namespace tessera;
using namespace tessera::test;

namespace {

std::string textureNamesOf(const game::FigurePtr& figure) {
    std::string names;
    for (const game::Figure::Texture& texture : figure->textures)
        names += texture.name + " ";
    return names;
}

} // namespace

TEST_CASE("a model shows its finest undamaged meshes, unless other levels are asked for", "[models]") {
    TestAssets files;
    for (const char* name : {"always", "a_lod0", "a_LOD2", "b_ALT0", "b_alt1_LOD0", "hidden"})
        files.models["a"].meshes.push_back(squareMesh(name));
    files.models["a"].meshes.back().isHidden = true;
    CHECK(textureNamesOf(files.figure()) == "always a_LOD2 b_ALT0 ");
    CHECK(textureNamesOf(files.figure({"a"}, {0, 1})) == "always a_lod0 b_alt1_LOD0 ");
    CHECK(files.figure()->detailLevels == std::set{0, 2});
    files.models["a"].meshes = {squareMesh("hull"), squareMesh("scar_ALT1")};
    CHECK(textureNamesOf(files.figure()) == "hull ");
}

TEST_CASE("a hidden bone hides its mesh, unless nothing else would show", "[models]") {
    TestAssets files;
    files.models["a"].bones.push_back({.name = "Hidden", .parent = 0, .isVisible = false});
    files.models["a"].meshes = {squareMesh("on hidden")};
    files.models["a"].meshes[0].bone = 1;
    CHECK(textureNamesOf(files.figure()) == "on hidden ");
    files.models["a"].meshes.push_back(squareMesh("shown"));
    CHECK(textureNamesOf(files.figure()) == "shown ");
}

TEST_CASE("a hardpoint turns with its bone and hides its decal, and a skinned part takes no bone", "[models]") {
    TestAssets files;
    files.models["a"].bones.push_back({"HP_One", {100, 0}, 0, 90});
    files.models["a"].meshes = {squareMesh("skin"), squareMesh("Decal")};
    files.models["a"].meshes[0].bone = 1;
    files.models["a"].meshes[0].isSkinned = true;
    files.models["gun"].meshes = {squareMesh("gun", "MeshGloss.fx", 10, 10)};
    const game::Assembly unit{"a", {{"gun", "hp_one", "DECAL"}, {"gun", "no bone"}, {"absent", "HP_One"}}};
    const game::FigurePtr figure = files.figure(unit);
    CHECK(textureNamesOf(figure) == "skin gun ");
    const render::Bounds bounds = *render::boundsOf(*figure->scene);
    CHECK(std::vector{std::round(bounds.least.x), std::round(bounds.most.x), std::round(bounds.most.y)} ==
          std::vector<float>{0, 90, 20});
    CHECK(mentions(figure->warnings.at(0), "no bone"));
    CHECK(textureNamesOf(files.figure(unit, {.damage = 1})) == "skin Decal gun ");

    const int reads = files.modelReads;
    CHECK(figure->isCurrent(files.assets()));
    const game::TexturedFigure loaded(figure, files.assets(), 64, files.cache, Progress::none());
    CHECK(loaded.missing() == std::vector<std::string>{"absent", "skin", "gun"});
    CHECK(files.modelReads == reads);
    files.models["absent"] = files.models["gun"];
    CHECK(!figure->isCurrent(files.assets()));
}

TEST_CASE("wrong indices and numbers cost only their triangles, and are told of", "[models]") {
    TestAssets files;
    files.textures["t"] = noiseImage({4, 4}, 1);
    samples::ModelSketch::Mesh& mesh = files.models["a"].meshes.emplace_back(squareMesh("t"));
    mesh.normalMap = "t";
    mesh.geometry = render::Geometry{
        {{{0, 0, 0}, glm::vec3(NAN), {INFINITY, 1e30}}, {{16, 0, 0}}, {{0, 16, 0}}, {glm::vec3(NAN)}, {{1e30, 0, 0}}},
        {{0, 1, 2}, {0, 1, 3}, {0, 4, 2}, {0, 1, 999}}};
    CHECK(files.figure()->triangles == 1);
    CHECK(mentions(files.figure()->warnings.at(0), "3 triangles"));
    CHECK(render::boundsOf(*files.figure()->scene)->most == glm::vec3(16, 16, 0));
    CHECK(drawn(files.shotFromAbove()).at(2, 13).a == 255);
}

TEST_CASE("a model past a limit is refused by name", "[models]") {
    TestAssets files;
    files.models["a"].meshes = {squareMesh("t")};
    game::Assembly unit{"a", std::vector<game::Assembly::HardPoint>(1001, {"a", "Root"})};
    CHECK(mentions(failureOf([&] { files.figure(unit); }), "a: more than 1000 models"));
    unit.hardPoints.pop_back();
    files.models["a"].meshes[0].geometry = render::Geometry{std::vector<render::Vertex>(3), {2000, {0, 1, 2}}};
    CHECK(mentions(failureOf([&] { files.figure(unit); }), "more than 2000000 triangles"));
    CHECK(mentions(failureOf([&] { files.figure({"absent"}); }), "no model absent"));
}
