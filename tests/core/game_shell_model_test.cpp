#include "core/game/bar/shell_model.h"
#include "tests/core/bar_support.h"
#include "tests/core/catch.h"

using namespace tessera;
using namespace tessera::test;
using namespace tessera::game;

namespace {

ShellModel readSketch(const samples::ModelSketch& sketch) {
    return readShellModel(memorySource(sketch.bytes(), "bar.alo"));
}

} // namespace

TEST_CASE("bones and meshes of a shell follow their turned parents", "[bar]") {
    samples::ModelSketch sketch;
    sketch.bones.insert(sketch.bones.end(), {{"Arm", {100, 10}, 0, 90}, {"Hand", {20, 0}, 1}, {"HAND", {1, 1}, 0}});
    sketch.meshes.push_back({.name = "Slot", .bone = 2, .box = {{0, 0}, {8, 2}}, .isHidden = true});
    const ShellModel model = readSketch(sketch);
    const ShellModel::Bone& hand = *model.boneNamed("hand");
    CHECK(std::vector{std::round(hand.place.x), std::round(hand.place.y)} == std::vector<double>{100, 30});
    CHECK(matchesColumns(*hand.slot, {{"x", "98"}, {"y", "30"}, {"w", "2"}, {"h", "8"}}, ""));
    CHECK(model.triangles.empty());
}

TEST_CASE("a shell's parts have their variant and tint, and the lowest triangles come first", "[bar]") {
    samples::ModelSketch sketch;
    sketch.meshes = {{.name = "Top_alt12", .z = 5, .colours = {{"Diffuse", {}}, {"Emissive", {0.25, 0.5, 1}}}},
                     {.name = "Lit_ALTAR", .z = -1, .colours = {{"Diffuse", {1, 1, 1}}, {"Emissive", {0.25, 0.5, 1}}}},
                     {.name = "Glow_ALT0", .shader = "MeshAdditive.fx", .colours = {{"Color", {0, 1, 0}}}}};
    const ShellModel model = readSketch(sketch);
    using Tint = std::array<float, 3>;
    CHECK(model.variants() == std::vector{0, 12});
    CHECK(model.parts[0].tint == Tint{0.5, 1, 2});
    CHECK(model.parts[1].tint == Tint{1, 1, 1});
    CHECK((model.parts[2].isAdditive && model.parts[2].tint == Tint{0, 1, 0}));
    CHECK(std::vector{model.triangles[0].part, model.triangles[2].part, model.triangles[4].part} ==
          std::vector<std::size_t>{1, 2, 0});
}

TEST_CASE("a damaged or oversized shell is refused by name and cause", "[bar]") {
    const auto failureOfSketch = [](const std::function<void(samples::ModelSketch&)>& spoil) {
        samples::ModelSketch sketch;
        sketch.addSlot("a", {}, 4);
        spoil(sketch);
        return failureOf([&] { readSketch(sketch); });
    };
    CHECK(mentions(failureOfSketch([](auto& sketch) { sketch.bones[1].parent = 1; }),
                   "bar.alo: bone 1 hangs from bone 1"));
    CHECK(mentions(failureOfSketch([](auto& sketch) { sketch.bones[1].place.x = NAN; }), "not a number"));
    CHECK(mentions(failureOfSketch([](auto& sketch) { sketch.meshes[0].bone = 2; }), "does not have"));
    CHECK(mentions(failureOfSketch([](auto& sketch) { sketch.bones.resize(10'001); }), "more than 10000 bones"));
    CHECK(mentions(failureOfSketch([](auto& sketch) { sketch.meshes.resize(50'001); }), "more than 100000 triangles"));
    CHECK(mentions(failureOfSketch([](auto& sketch) { sketch.bones.clear(); }), "no bones"));

    samples::ModelSketch sketch;
    sketch.addSlot("a", {}, 4);
    Bytes cut = sketch.bytes();
    cut.pop_back();
    CHECK(mentions(failureOf([&] { readShellModel(memorySource(cut)); }), "runs past the end"));
}

TEST_CASE("real shells have the meshes of the corpus's table", "[bar][corpus]") {
    NEEDS_CORPUS();
    std::map<std::string, std::size_t> rowsOfModel;
    for (const auto& row : readTable(corpus() / "game/bar/meshes.expected.tsv")) {
        INFO(row.at("model") << " " << row.at("mesh"));
        const ShellModel model = readShellModel(memorySource(readFile(corpusShell(row.at("model")))));
        const std::size_t index = rowsOfModel[row.at("model")]++;
        const ShellModel::Part& part = model.parts.at(index);
        CHECK(std::vector{part.mesh, part.variant ? std::to_string(*part.variant) : "-", part.shader, part.texture} ==
              std::vector{row.at("mesh"), row.at("alt"), row.at("shader"), row.at("texture")});
        std::optional<Box> bounds;
        int triangles = 0;
        for (const ShellModel::Triangle& triangle : model.triangles) {
            if (triangle.part != index)
                continue;
            ++triangles;
            for (const ShellModel::Vertex& vertex : triangle.vertices)
                bounds = bounds.value_or(Box{vertex.place, vertex.place}).united({vertex.place, vertex.place});
        }
        REQUIRE(triangles == std::stoi(row.at("triangles")));
        CHECK(matchesColumns(*bounds, row, ""));
    }
    CHECK(rowsOfModel.size() == 4);
    for (const auto& [name, count] : rowsOfModel)
        CHECK(readShellModel(memorySource(readFile(corpusShell(name)))).parts.size() == count);
}
