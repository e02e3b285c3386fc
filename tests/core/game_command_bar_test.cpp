#include "core/game/bar/command_bar.h"
#include "core/game/verdicts/judge.h"
#include "tests/core/bar_support.h"
#include "tests/core/catch.h"

using namespace tessera;
using namespace tessera::test;
using namespace tessera::game;

TEST_CASE("the first component of a name counts, with its last tags, in the first shell that has its bone", "[bar]") {
    TestBar mod;
    mod.addButton("b_One", {10, 20},
                  "<scale>2</scale><SCALE>.5</SCALE><Icon_Offset>15</Icon_Offset><Offset>1, -2</Offset>");
    mod.xml += TestBar::component("B_ONE", "Icon") + TestBar::component("boneless", "Button") +
               TestBar::component(galacticBar, "Shell", "<Group>Shells</Group><Model_Name>bar.alo</Model_Name>");
    const auto bar = mod.read();
    const std::vector<PlacedComponent>& placed = bar->shellNamed(tacticalBar)->placed;
    REQUIRE(placed.size() == 1);
    const Component& one = *placed[0].component;
    CHECK(one.kind == Component::Kind::Button);
    CHECK(std::vector{one.scale, one.iconOffset.x, one.iconOffset.y, one.barOffset.x, one.barOffset.y} ==
          std::vector<double>{0.5, 15, 0, 1, -2});
    CHECK(one.line == 3);
    CHECK(placed[0].belongsHere);
    CHECK_FALSE(bar->shellNamed(galacticBar)->placed.at(0).belongsHere);
}

TEST_CASE("a shell comes through the chain, and what is missing or damaged is named", "[bar]") {
    TestBar mod;
    CHECK(mentions(mod.read(withoutGame())->faultOf(tacticalBar)->what(),
                   "Data/Art/Models/bar.alo was not found; the game or a parent"));
    CHECK(mentions(mod.read()->faultOf(galacticBar)->what(), "declares the shell i_main_commandbar"));
    mod.putList(mod.foc + "Data/MegaFiles.xml", {"Data/Models.meg"});
    mod.putMeg(mod.foc + "Data/Models.meg", {{"Data/Art/Models/BAR.ALO", std::string(asText(mod.model.bytes()))}});
    CHECK_FALSE(mod.read()->faultOf(tacticalBar));
    mod.put(mod.base + "Data/Art/Models/Bar.alo", "no model");
    CHECK(mentions(withSlashes(describe(*mod.read()->faultOf(tacticalBar))),
                   "Base/Data/Art/Models/Bar.alo: a chunk runs past the end"));
    CHECK(codesAndLines(mod.read()->problems()) == "unreadable:0 ");
}

TEST_CASE("a button off a 4:3 or 16:9 screen gets a note", "[bar]") {
    TestBar mod;
    const std::string icon = "<Icon_Texture_Name>a.tga</Icon_Texture_Name>";
    mod.addSprite("a", {4, 4}, {});
    mod.addButton("inside", {1020, 760}, icon);
    mod.addButton("wide", {1100, 10}, icon);
    mod.addButton("high", {10, 800}, icon);
    mod.addButton("text", {2000, 10}, "", "TextButton");
    mod.read();
    Problems notes = Judge(mod.uses()).problems();
    std::erase_if(notes, [](const Problem& problem) { return problem.code != "button-off-screen"; });
    REQUIRE(codesAndLines(notes) == "button-off-screen:4 button-off-screen:5 ");
    CHECK(mentions(notes[0].message, "wide lies off the screen at 4:3: "));
    CHECK(mentions(notes[1].message, "high lies off the screen at 4:3 and 16:9"));
    CHECK(notes[0].severity == Severity::Note);
}

TEST_CASE("components lie in real shells where the corpus's table says", "[bar][corpus]") {
    NEEDS_CORPUS();
    const std::vector<Component> components =
        readComponents(*memorySource(readFile(corpus() / "game/ufocp/Data/XML/CommandBarComponents.xml")), {})
            .components;
    std::map<std::string, Size> spriteSizes;
    for (const EntryPtr& sprite : Entries(openStored({corpus() / "mtd/atlas/MT_CommandBar.mtd"}).archive->entries()))
        spriteSizes[sprite->name] = sprite->size;
    std::map<std::string, ShellModel> models;
    std::map<std::string, std::ptrdiff_t> rowsOfModel;
    for (const auto& row : readTable(corpus() / "game/bar/components.expected.tsv")) {
        INFO(row.at("model") << " " << row.at("component"));
        if (rowsOfModel[row.at("model")]++ == 0)
            models[row.at("model")] = readShellModel(memorySource(readFile(corpusShell(row.at("model")))));
        const ShellModel::Bone* bone = models[row.at("model")].boneNamed(row.at("component"));
        const auto component = std::ranges::find(components, row.at("component"), &Component::name);
        REQUIRE((bone && component != components.end()));
        CHECK(component->layer == std::stoi(row.at("layer")));
        CHECK(component->kind == (row.at("type") == "Bar"    ? Component::Kind::Bar
                                  : row.at("type") == "Icon" ? Component::Kind::Icon
                                                             : Component::Kind::Button));
        CHECK(std::abs(bone->place.x - std::stod(row.at("bone_x"))) <= 0.02);
        CHECK(std::abs(bone->place.y - std::stod(row.at("bone_y"))) <= 0.02);
        CHECK((bone->slot ? matchesColumns(*bone->slot, row, "slot_") : row.at("slot_x") == "-"));

        const std::vector<SpriteLayer> layers = layersOf(*component, {});
        const auto icon = std::ranges::find_if(
            layers, [](const SpriteLayer& layer) { return upperAscii(layer.sprite.tag).starts_with("ICON_"); });
        CHECK((icon == layers.end() ? "-" : icon->sprite.name) == row.at("icon"));
        if (icon != layers.end() && spriteSizes.contains(upperAscii(icon->sprite.name)))
            CHECK(matchesColumns(icon->boxAt(bone->place, spriteSizes[upperAscii(icon->sprite.name)]), row, "icon_"));
        else
            CHECK(row.at("icon_x") == "-");
    }
    CHECK(models.size() == 4);
    for (const auto& [name, count] : rowsOfModel)
        CHECK(std::ranges::count_if(components, [&model = models[name]](const Component& each) {
                  return model.boneNamed(each.name);
              }) == count);
}
