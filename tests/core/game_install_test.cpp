#include "core/io/streams/compression.h"
#include "tests/core/game_support.h"

using namespace tessera;
using namespace tessera::test;

namespace {

/// The content of each hit.
std::string contents(const game::Install& install, const game::Hits& hits) {
    std::string all;
    for (const game::Hit& hit : hits)
        all.append(asText(install.read(hit)->readAll())) += ';';
    return all;
}

std::string contentsAt(const TestInstall& t, const std::string& path) {
    const game::InstallPtr install = t.install();
    return contents(*install, install->find(path));
}

} // namespace

TEST_CASE("loose files beat every MEG, and the MEG mounted last beats the others", "[game]") {
    const TestInstall t;
    t.put(t.sub + "Data/xml/A.xml", "sub");
    t.put(t.base + "Data/XML/a.XML", "base");
    t.put(t.foc + "Data/Xml/a.xml", "foc");
    t.put(t.eaw + "Data/XML/A.XML", "eaw");
    for (const std::string& meg : {t.eaw + "Data/E", t.eaw + "Data/Patch", t.foc + "Data/One", t.sub + "Data/Two",
                                   t.foc + "Data/Patch", t.base + "Data/Patch", t.foc + "Data/Patch2",
                                   t.foc + "Data/64Patch", t.sub + "Data/Unlisted", t.foc + "Data/OnlyInHiddenList"})
        t.putMeg(meg + ".meg", {{"Data/XML/a.xml", meg}});
    t.putList(t.eaw + "Data/MegaFiles.xml", {"Data\\E.meg"});
    t.putList(t.foc + "Data/MegaFiles.xml", {"Data\\OnlyInHiddenList.meg"});
    t.putList(t.base + "Data/megafiles.xml", {"data\\ONE.meg", "Data\\Absent.meg", "Data/Two.meg", "Data\\One.meg"});
    CHECK(contentsAt(t, ".\\DATA\\xml/a.xml") ==
          "sub;base;foc;corruption/Data/64Patch;corruption/Data/Patch2;corruption/Mods/Base/Data/Patch;"
          "corruption/Mods/Sub/Data/Two;corruption/Data/One;GameData/Data/Patch;GameData/Data/E;eaw;");
    CHECK(codesAndLines(t.install()->problems()) == "unlisted-meg:0 ");
}

TEST_CASE("only the game's own folder is searched outside Data", "[game]") {
    const TestInstall t;
    for (const std::string& layer : {t.sub, t.foc, t.eaw})
        t.put(layer + "a.txt", layer);
    CHECK(contentsAt(t, "a.txt") == "corruption/;");
    CHECK(contentsAt(t, "../GameData/a.txt").empty());
}

TEST_CASE("a folder may be Data itself, in any case", "[game]") {
    const TestInstall t;
    t.put("repo/xMl/a.xml", "repo");
    t.put("upper/DATA/xml/A.XML", "upper");
    const game::Install install(game::findChain(t.root / "repo", {.parents = std::vector{t.root / "upper"}}));
    CHECK(contents(install, install.find("Data/XML/a.xml")) == "repo;upper;");
    CHECK(install.files(t.progress).at(0).path == "Data/xMl/a.xml");
    CHECK(install.layers()->looseLocation({t.root / "upper/DATA/xml/A.XML"}).file == t.root / "repo/xMl/a.xml");
}

TEST_CASE("a member is matched by its CRC alone, in a MEG of version 1", "[game]") {
    const TestInstall t;
    const std::string longest = "Data/" + std::string(254, 'a');
    t.putMeg(t.sub + "Data/Patch.meg", {{"Data/A.txt", "a"}, {longest, "259"}, {longest + "a", "260"}});
    t.putMeg(t.sub + "Data/Patch2.meg", {{"Data/A.txt", "version 2"}}, {{"meg-version", "2"}});
    CHECK(contentsAt(t, "Data/a.txt") + contentsAt(t, longest) + contentsAt(t, longest + "a") == "a;259;");
    CHECK(contentsAt(t, "Data/x/../a.txt").empty());
    CHECK(codesAndLines(t.install()->problems()) == "unreadable:0 ");

    t.putMeg(t.sub + "Data/Patch.meg", {{"Data/A.txt", "a"}});
    Bytes meg = readFile(t.root / (t.sub + "Data/Patch.meg"));
    store(&meg.at(8 + 2 + 10), crc32Of(asBytes("DATA\\B.TXT")));
    writeFile(t.root / (t.sub + "Data/Patch.meg"), meg);
    CHECK(contentsAt(t, "Data/a.txt").empty());
    CHECK(contentsAt(t, "Data/b.txt") == "a;");
}

TEST_CASE("a texture is sought as written, in Textures, and then as .dds", "[game]") {
    const TestInstall t;
    t.put(t.sub + "Data/Art/Textures/a.dds", "mod dds");
    t.put(t.eaw + "Data/Art/Textures/a.tga", "game tga");
    t.put(t.foc + "Data/Own/a.tga", "as written");
    t.put(t.sub + "Data/Art/Textures/b.tga");
    t.put(t.sub + "Data/Art/Textures/Deep/c.tga");
    const game::InstallPtr install = t.install();
    const auto texture = [&](const std::string& name) { return contents(*install, install->findTexture(name)); };
    CHECK(texture("A.TGA") == "game tga;mod dds;");
    CHECK(texture("Data\\Own\\a.tga") == "as written;game tga;mod dds;");
    CHECK(texture("a.old.tga") + texture("a") == "mod dds;mod dds;");
    CHECK((texture("b.dds") + texture("b") + texture("c.tga")).empty());
}

TEST_CASE("the merged files come once each, and edits go into the mod", "[game]") {
    const TestInstall t;
    t.putMeg(t.foc + "Data/Patch.meg", {{"Data/XML/a.xml", "meg"}});
    t.put(t.sub + "Data/xml/b.xml");
    const game::InstallPtr install = t.install();
    std::string listed;
    const auto files = install->files(t.progress);
    for (const game::MergedFile& file : files)
        listed += fmt::format("{} {} {};", nameKey(file.path), file.hits.size(), file.hits[0].layer);
    CHECK(listed == "data/patch.meg 1 2;data/readme.txt 4 0;data/xml/a.xml 1 2;data/xml/b.xml 1 0;");
    CHECK(install->layers()->looseLocation(files[2].hits[0].location).file == t.root / (t.sub + "Data/xml/A.XML"));
    CHECK(install->layers()->looseLocation(files[1].hits[3].location).file == t.root / (t.sub + "Data/readme.txt"));
    for (const std::string& layer : {t.base, t.foc, t.eaw})
        CHECK(install->layers()->isProtected(t.root / (layer + "Data/new.txt")));
    for (const std::string& free : {t.sub + "Data/readme.txt", t.foc + "Mods/Other/a", std::string("elsewhere")})
        CHECK(!install->layers()->isProtected(t.root / free));
}

TEST_CASE("an MTD and its image are sought separately", "[game]") {
    const TestInstall t;
    t.putAtlas(t.foc, {"a"}, 1);
    t.putAtlas(t.sub, {"a"}, 2);
    os::removeFile(t.root / (t.sub + "Data/Art/Textures/MT_CommandBar.tga"));
    const game::InstallPtr install = t.install();
    REQUIRE(install->atlases().size() == 2);
    CHECK(install->atlases()[0].directory.layerName == "Sub");
    CHECK(pixelsOf(*install->atlases()[0].open().archive, "A") == noiseImage({4, 4}, 1));
}

TEST_CASE("the signature changes with what was read or sought", "[game]") {
    TestInstall t;
    t.putIcons({"a.tga"});
    const game::Uses uses = t.uses();
    CHECK(uses.install().signature() == 0);
    t.put(t.sub + "Data/XML/Units.xml", "<changed/>");
    const std::uint64_t edited = uses.install().signature();
    CHECK(edited != 0);
    t.putAtlas(t.base, {"a"});
    CHECK(uses.install().signature() != edited);
}

TEST_CASE("a model is found with any suffix or none, unless one has that very name", "[game]") {
    TestInstall t;
    t.put(t.sub + "Data/Art/Models/Hull.ALO");
    t.put(t.sub + "Data/Art/Models/hull.v2.alo");
    const game::InstallPtr install = t.install();
    for (const char* name : {"hull", "HULL.max", "hull.v1.alo"})
        CHECK(install->findModel(name).at(0).location.fileName() == "Hull.ALO");
    CHECK(install->findModel("hull.v2.alo").at(0).location.fileName() == "hull.v2.alo");
    CHECK(install->findModel("hul").empty());
}

TEST_CASE("a mod's MEG that no list names is a warning, where the lists are known", "[game]") {
    TestInstall t;
    for (const char* name : {"Ships.meg", "Listed.meg", "Patch.meg"})
        t.putMeg(t.sub + "Data/" + name, {{"Data/a.txt", "a"}});
    t.putList(t.sub + "Data/MegaFiles.xml", {"Data/listed.meg"});
    const Problems problems = t.install()->problems();
    REQUIRE(codesAndLines(problems) == "unlisted-meg:0 ");
    CHECK(baseName(problems[0].file) == "Ships.meg");
    CHECK(t.install(withoutGame())->problems().empty());
}
