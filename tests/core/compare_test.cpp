#include "core/archive/atlas.h"
#include "core/tasks/compare.h"
#include "tests/core/catch.h"

using namespace tessera;
using namespace tessera::test;

namespace {

std::string differencesOf(const Archive& before, const Archive& after) {
    Progress progress;
    std::string words;
    for (const Difference& each : compareEntries(before.entries(), after.entries(), progress))
        words += fmt::format("{} {};", kindName(each.kind), each.name());
    return words;
}

} // namespace

TEST_CASE("entries are compared by name and pixels, never by position") {
    Progress progress;
    const ArchivePtr atlas = packed(".mtd", twoPictures());
    CHECK(differencesOf(*atlas, *atlas->as<Atlas>()->repacked({{"size", "16x64"}}, progress)).empty());
    const ArchivePtr other =
        packed(".mtd", {importOfImage("a.png", noiseImage({8, 8}, 9)), importOfImage("c.png", noiseImage({8, 8}, 2)),
                        importOfImage("d.png", noiseImage({2, 2}, 4))});
    CHECK(differencesOf(*atlas, *other) == "changed A.TGA;renamed C.TGA;added D.TGA;");
    CHECK(differencesOf(*other, *atlas) == "changed A.TGA;renamed B.TGA;removed D.TGA;");
}

TEST_CASE("every field counts, and the spelling of a name too") {
    Progress progress;
    const ArchivePtr atlas = packed(".mtd", twoPictures());
    const auto with = [&](Settings settings) {
        return atlas->as<Atlas>()->withSettings({{atlas->named("A")->id, std::move(settings)}});
    };
    CHECK(differencesOf(*atlas, *with({{"alpha flag", "2"}})) == "changed A.TGA;");
    CHECK(differencesOf(*atlas, *with({{"trim", "1 2 9 9"}})) == "changed A.TGA;");
    CHECK(differencesOf(*atlas, *with({{"name", "a.tga"}})) == "renamed a.tga;");
    const ArchivePtr package = packed(".zbd", twoPictures());
    CHECK(differencesOf(*package, *package->withProperty({package->named("b")->id}, "clamp_u", true, progress)) ==
          "changed b;");
}
