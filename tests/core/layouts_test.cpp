#include "core/image/stored_value.h"
#include "core/image/texture/layouts.h"
#include "tests/core/catch.h"
#include "tests/core/texture_kinds.h"

using namespace tessera;
using namespace tessera::test;

TEST_CASE("faces lie as a cross, mips in a row, and a repeated picture three by three") {
    const ImageFilePtr cube = openImage(memorySource(randomDdsBytes(byDxgi(28), {8, 8}, 4, Shape::Cube)));
    const TileSourcePtr cross = allSurfacesOf(*cube);
    REQUIRE(cross->size() == Size{32, 24});
    // Seen from inside, as Direct3D lays them out: -X, +Z, +X and -Z go round, with +Y above +Z.
    for (const auto& [face, at] :
         {std::pair{1, Point{0, 8}}, {4, {8, 8}}, {0, {16, 8}}, {5, {24, 8}}, {2, {8, 0}}, {3, {8, 16}}})
        CHECK(cross->read(0, Rect::at(at, {8, 8})) == cube->surface(face)->readAll());
    CHECK(storedValueAt(*cross, 0, {0, 0}, Progress::none()).text().empty());
    CHECK(storedValueAt(*cross, 0, {25, 10}, Progress::none()).text() ==
          storedValueAt(*cube->surface(5), 0, {1, 2}, Progress::none()).text());
    CHECK(levelsInRow(cube)->read(0, {9, 0, 4, 4}) == cube->read(1, cube->bounds(1)));
    CHECK(repeated(cube)->read(0, {16, 8, 8, 8}) == cube->readAll());
}
