#include "core/game/models/uv_layout.h"
#include "tests/core/model_support.h"

using namespace tessera;
using namespace tessera::test;

TEST_CASE("a UV layout has the edges of the parts that use the texture, wrapped into it", "[models]") {
    samples::ModelSketch sketch;
    sketch.meshes = {squareMesh("Hull.tga"), squareMesh("Other.tga")};
    sketch.meshes[0].geometry =
        render::Geometry{{{.uv = {1.25, 0.25}}, {.uv = {1.75, 0.25}}, {.uv = {1.25, 0.75}}}, {{0, 1, 2}}};
    game::UvLayout layout;
    layout.add(game::readModel(memorySource(sketch.bytes())), "HULL.DDS");
    const Image edges = layout.alone({16, 16}, Progress::none());
    CHECK(std::vector<int>{edges.at(8, 4).a, edges.at(4, 9).a, edges.at(6, 6).a, edges.at(0, 0).a} ==
          std::vector{255, 255, 0, 0});
    const Image over = layout.over(*pictureOf(Image({16, 16}, {9, 9, 9, 0})), Progress::none());
    CHECK(over.at(512, 256) == edges.at(8, 4));
    CHECK(over.at(0, 0) == Rgba{6, 6, 6, 255});
}
