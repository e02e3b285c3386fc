#include "core/tasks/mod_duplicates.h"
#include "tests/core/catch.h"

using namespace tessera;
using namespace tessera::test;

TEST_CASE("sprites of the same size and pixels are grouped", "[game]") {
    Progress progress;
    const ArchivePtr atlas =
        packed(".mtd", {importOfImage("a.png", noiseImage({4, 2}, 1)), importOfImage("b.png", noiseImage({2, 4}, 1)),
                        importOfImage("c.png", noiseImage({4, 2}, 1)), importOfImage("d.png", noiseImage({4, 2}, 2))});
    const std::vector<Entries> groups = identicalSprites(*atlas, progress);
    REQUIRE(groups.size() == 1);
    CHECK(groups[0].size() == 2);
    for (const char* name : {"A", "C"})
        CHECK(std::ranges::count(groups[0], atlas->named(name)) == 1);
}
