#include "core/archive/format.h"
#include "core/archive/match_warnings.h"
#include "core/tasks/choosing.h"
#include "core/tasks/edit.h"
#include "tests/core/catch.h"

using namespace tessera;
using namespace tessera::test;

namespace {

ArchivePtr atlasNamed(const std::vector<std::string>& names) {
    Imports imports;
    for (const std::string& name : names)
        imports.push_back(importOfImage(name + ".png", noiseImage({2, 2}, imports.size())));
    return packed(".mtd", imports);
}

std::string namesAfterRenaming(const ArchivePtr& atlas, const std::string& from, const std::string& to) {
    Progress progress;
    std::string names;
    const ArchivePtr renamed =
        atlas->renamed(newNamesOf(renamingsOf(entriesToChange(*atlas, {from}).entries, from, to)));
    for (const EntryPtr& entry : renamed->entries())
        names += entry->name + " ";
    return names;
}

} // namespace

TEST_CASE("an exact name wins over a pattern") {
    const ArchivePtr atlas = atlasNamed({"A*", "AB", "AC", "B"});
    CHECK(entriesToChange(*atlas, {"A*.TGA"}).entries.size() == 1);
    CHECK(entriesToChange(*atlas, {"a?", "AB"}).entries.size() == 3);
    CHECK(mentions(failureOf([&] { entriesToChange(*atlas, {"B", "Z*"}); }), "no entry matches"));
}

TEST_CASE("renaming by pattern carries what the wildcards matched, and keeps the suffix") {
    const ArchivePtr atlas = atlasNamed({"OLD_A_1", "OLD_B_2", "X", "XX"});
    CHECK(namesAfterRenaming(atlas, "old_*", "NEW_*") == "NEW_A_1.TGA NEW_B_2.TGA X.TGA XX.TGA ");
    CHECK(namesAfterRenaming(atlas, "OLD_*_?", "*?_V2") == "A1_V2.TGA B2_V2.TGA X.TGA XX.TGA ");
    CHECK(namesAfterRenaming(atlas, "X*.TGA", "Y*.DDS") == "OLD_A_1.TGA OLD_B_2.TGA Y.DDS YX.DDS ");
    CHECK(namesAfterRenaming(atlas, "X*", "Y*.tga") == "OLD_A_1.TGA OLD_B_2.TGA Y.TGA YX.TGA ");
    CHECK(namesAfterRenaming(atlas, "X*", "XX*") == "OLD_A_1.TGA OLD_B_2.TGA XX.TGA XXX.TGA ");
    CHECK(mentions(failureOf([&] { namesAfterRenaming(atlas, "OLD_*", "ONE"); }), "already an entry named ONE.TGA"));
}

TEST_CASE("a copy between packages carries every field, and one into another format says what it drops") {
    Progress progress;
    ArchivePtr source = packed(".zbd", {importOfImage("Odd.Name.png", noiseImage({4, 4}, 1))}, {{"palette", "local"}});
    source = source->withProperty({source->entries()[0]->id}, "clamp_v", true, progress);
    const ArchivePtr package = packed(".zbd", twoPictures());
    const Imports copies = importsOfEntries(source->entries(), source->format(), package->format());
    CHECK(matchWarnings(*package, copies, {}).empty());
    const ArchivePtr both = package->withImports(copies, {}, progress);
    CHECK((bytesOf(*both->without({both->named("a")->id, both->named("b")->id}, progress)) == bytesOf(*source)));

    const ArchivePtr atlas = atlasNamed({"A"});
    CHECK(mentions(
        matchWarnings(*atlas, importsOfEntries(source->entries(), source->format(), atlas->format()), {}).at(0),
        "address bits, alpha mode and palette of Odd.Name"));
}
