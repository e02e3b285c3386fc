#include "tests/core/game_support.h"

using namespace tessera;
using namespace tessera::test;

TEST_CASE("each missing name is one problem, with its uses and what may help", "[game]") {
    TestInstall t;
    t.putAtlas(t.sub, {"here", "frigate", "level_1"});
    t.putAtlas(t.base, {"lost"});
    t.put(t.sub + "Data/Art/Textures/loose.dds");
    t.putIcons(
        {"i_temp_fleet.tga", "Here.tga", "lost.tga", "LOST.TGA", "frigaet.tga", "here", "level_2.tga", "loose.dds"});
    const game::Uses uses = t.uses();
    std::string found;
    for (const Problem& problem : game::Judge(uses).problems())
        found +=
            fmt::format("{} {} {}{}{};", problem.missing.value().name, problem.uses.size(), problem.missing->nearMiss,
                        problem.missing->supplier, problem.severity == Severity::Note ? "note" : "");
    CHECK(found == "lost.tga 2 Base;frigaet.tga 1 FRIGATE.TGA;here 1 HERE.TGA;level_2.tga 1 ;loose.dds 1 ;"
                   "i_temp_fleet.tga 1 note;");
}

TEST_CASE("an edited atlas is judged without the XML", "[game]") {
    TestInstall t;
    t.putAtlas(t.sub, {"a", "b"});
    t.putIcons({"a.tga", "b.tga"});
    const game::Uses uses = t.uses();
    os::removeFile(t.root / (t.sub + "Data/XML/Units.xml"));
    const ArchivePtr atlas = uses.install().atlases()[0].open().archive;
    CHECK(game::Judge(uses).problems().empty());
    CHECK(codesAndLines(game::Judge(uses, {{game::commandBar, atlas->without({atlas->named("B")->id}, t.progress)}})
                            .problems()) == "missing-icon:3 ");
}

TEST_CASE("what only an unseen game or parent could supply is one note", "[game]") {
    TestInstall t;
    t.put(t.foc + "Data/Art/Textures/beam.tga");
    t.putUnits("<U><Beam_Texture_Name>beam.dds</Beam_Texture_Name>\n<Cable_Texture_Name>c</Cable_Texture_Name></U>");
    const Problems problems = game::Judge(t.uses()).problems();
    CHECK(codesAndLines(problems) == "missing-texture:1 missing-texture:2 ");
    CHECK(problems.at(0).missing->nearMiss == "beam.tga");
    CHECK(codesAndLines(game::Judge(t.uses(withoutGame())).problems()) == "needs-base-game:0 ");
    t.put(t.sub + "modinfo.json", R"({"dependencies": [{"modtype": 1, "identifier": "7"}]})");
    CHECK(codesAndLines(game::Judge(t.uses()).problems()) == "missing-parent:1 needs-base-game:0 ");
}

TEST_CASE("an absent or split atlas is one warning", "[game]") {
    TestInstall t;
    t.putIcons({"a.tga", "a.tga"});
    CHECK(codesAndLines(game::Judge(t.uses()).problems()) == "no-atlas:0 ");
    t.putAtlas(t.foc, {"a"});
    t.put(t.sub + "Data/Art/Textures/MT_CommandBar.tga");
    CHECK(codesAndLines(game::Judge(t.uses()).problems()) == "split-atlas:0 ");
}

TEST_CASE("the first object and the last tag win, so other misses are notes", "[game]") {
    TestInstall t;
    t.putAtlas(t.sub, {"a"});
    t.putUnits("<U Name='x'><Icon_Name>early</Icon_Name><Icon_Name>wins</Icon_Name><Icon_Name/></U>"
               "<U Name='X'><Icon_Name>repeat</Icon_Name></U>"
               "<U Name='y'><Variant_Of_Existing_Type>x</Variant_Of_Existing_Type></U>");
    std::string found;
    for (const Problem& problem : game::Judge(t.uses()).problems())
        found += problem.missing.value().name + (problem.severity == Severity::Note ? " note;" : ";");
    CHECK(found == "wins;early note;repeat note;");
}

TEST_CASE("a sprite is unreferenced only when the game's XML was read", "[game]") {
    TestInstall t;
    t.putAtlas(t.sub, {"a", "big_a", "spare", "i_sa_new", "red_dot"});
    t.putIcons({"a.tga"});
    const std::vector<std::string> spare{"SPARE.TGA"};
    CHECK(game::Judge(t.uses()).unreferenced().names == spare);
    const game::Unreferenced alone = game::Judge(t.uses(withoutGame())).unreferenced();
    CHECK(alone.names.empty());
    CHECK(alone.undecided == spare);
}

TEST_CASE("an icon that a submod's atlas hides is the submod's fault, and is repaired only on a sure chain", "[game]") {
    TestInstall t;
    t.putAtlas(t.sub, {"own"});
    t.putAtlas(t.base, {"lost"});
    t.putList(t.base + "Data/XML/GameObjectFiles.xml", {"Units.xml"});
    t.put(t.base + "Data/XML/Units.xml", "<Units><Unit><Icon_Name>lost.tga</Icon_Name></Unit></Units>");
    const bool isInDoubt = GENERATE(false, true);
    if (isInDoubt)
        t.put(t.base + "modinfo.json", R"({"name": "a" "b"})");
    const game::Uses uses = t.uses();
    const Problem lost = game::Judge(uses).problems().back();
    CHECK(lost.missing.value().supplier == "Base");
    CHECK_FALSE(lost.isInherited);
    CHECK(lost.fixable != isInDoubt);
    CHECK(game::Judge(uses).unreferenced().names.size() == (isInDoubt ? 0 : 1));
}

TEST_CASE("no sprite is unreferenced while a listed file is missing", "[game]") {
    TestInstall t;
    t.putAtlas(t.sub, {"own"});
    t.putList(t.sub + "Data/XML/GameObjectFiles.xml", {"Gone.xml"});
    const game::Uses uses = t.uses();
    CHECK(game::Judge(uses).unreferenced().names.empty());
    CHECK(game::Judge(uses).unreferenced().undecided == std::vector<std::string>{"OWN.TGA"});
}

TEST_CASE("a missing icon leads to its loose picture, or to the name that lacks its suffix", "[game]") {
    TestInstall t;
    t.putAtlas(t.sub, {"here"});
    t.put(t.sub + "Data/Art/Textures/Icons/TANK.TGA");
    t.putUnits(
        R"(<Unit Name="R&amp;D &#65;"><Icon_Name>tank.tga</Icon_Name></Unit><U><Icon_Name>here</Icon_Name></U>)");
    const game::Uses uses = t.uses();
    const Problems problems = game::Judge(uses).problems();
    REQUIRE(problems.size() == 2);
    CHECK(mentions(problems[0].message, "Data/Art/Textures/Icons/TANK.TGA"));
    CHECK(problems[0].uses.at(0).object == "R&D A");
    CHECK_FALSE(problems[0].missing->lacksSuffix);
    CHECK(problems[1].missing->lacksSuffix);
}
