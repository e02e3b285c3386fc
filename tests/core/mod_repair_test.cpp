#include "core/tasks/mod_repair.h"
#include "tests/core/game_support.h"

using namespace tessera;
using namespace tessera::test;

TEST_CASE("a lost sprite comes from the nearest atlas that has it", "[game]") {
    TestInstall t;
    t.putAtlas(t.sub, {"own"}, 1);
    t.putAtlas(t.base, {"both", "unused"}, 2);
    t.putAtlas(t.foc, {"both", "stock"}, 3);
    t.putIcons({"both.tga", "stock.tga", "nowhere.tga"});
    const game::Uses uses = t.uses();
    const ArchivePtr mended = withLostSprites(uses.install().atlases()[0].open().archive, uses.install(),
                                              game::Judge(uses).problems(), t.progress);
    CHECK(mended->entries().size() == 3);
    CHECK(pixelsOf(*mended, "BOTH") == noiseImage({4, 4}, 2));
    CHECK(pixelsOf(*mended, "STOCK") == noiseImage({4, 4}, 3));
    CHECK(withLostSprites(mended, uses.install(), game::Judge(uses, {{game::commandBar, mended}}).problems(),
                          t.progress) == mended);
}

TEST_CASE("an atlas that a parent supplies, whole or in half, is saved into the mod", "[game]") {
    TestInstall t;
    t.putAtlas(t.base, {"a", "b"});
    const std::string stem = "Data/Art/Textures/MT_CommandBar";
    if (const std::string own = GENERATE("", ".mtd", ".tga"); !own.empty())
        writeFile(t.root / (t.sub + stem + own), readFile(t.root / (t.base + stem + own)));
    const auto before = snapshot(t.root / t.base);
    const game::InstallPtr install = t.install();
    const StoredArchive stored = install->atlases()[0].open();
    saveArchive(*stored.archive->renamed(stored.archive->named("A")->id, "C.TGA"), stored, stored.location,
                {.mod = install->layers()}, t.progress);
    CHECK((snapshot(t.root / t.base) == before));
    CHECK(pixelsOf(*openStored({t.root / (t.sub + stem + ".mtd")}).archive, "C") == noiseImage({4, 4}, 1));
}

TEST_CASE("pictures fill the missing names of their stems, and two of one stem fill none") {
    const Fillings fillings =
        fillingsFrom({{"icons/I_A.png"}, {"hull.png"}, {"twice.png"}, {"old/twice.tga"}, {"other.png"}},
                     {{"i_a.tga", "MT_CommandBar.mtd"}, {"Hull.tga"}, {"hull.dds"}, {"twice.tga"}, {"absent.tga"}});
    REQUIRE(fillings.byAtlas.size() == 2);
    CHECK(fillings.byAtlas.at("MT_CommandBar.mtd").at(0).entryName == "I_A.TGA");
    REQUIRE(fillings.byAtlas.at("").size() == 1);
    CHECK(fillings.byAtlas.at("").front().entryName == "Hull.dds");
    CHECK(mentions(fillings.warnings.at(0), "twice.tga is left"));
}
