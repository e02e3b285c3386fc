#include "core/game/bar/bar_scene.h"
#include "tests/core/bar_support.h"
#include "tests/core/catch.h"

using namespace tessera;
using namespace tessera::test;
using namespace tessera::game;

namespace {

constexpr Rgba barRed{200, 0, 0, 255};
constexpr Rgba barGreen{0, 200, 0, 255};
constexpr Rgba barBlue{0, 0, 200, 255};

/// A blue dashboard of 400x100, with a red one as variant 1, on a screen where a unit is a pixel.
struct StagedBar : TestBar {
    Staging staging{.screen = {1024, 768}};
    BarScene scene;

    StagedBar() {
        model.meshes = {{"Face_ALT0", 0, {{}, {400, 100}}, "blue.tga"}, {"Face_ALT1", 0, {{}, {400, 100}}, "red.tga"}};
        putTexture(base + "Data/Art/Textures/Blue.tga", barBlue);
        putTexture(foc + "Data/Art/Textures/Red.tga", barRed);
        addSprite("green", {10, 20}, barGreen);
        addSprite("red", {10, 10}, barRed);
    }

    /// With those sprites featured.
    void draw(const std::vector<std::string>& names = {}) {
        const auto bar = read();
        const Artwork artwork = artworkOf(*opened);
        Entries chosen;
        for (const std::string& name : names)
            chosen.push_back(artwork.atlas->named(name));
        staging = featuring(*bar, staging, chosen);
        scene = stageBar(*bar, artwork, staging, progress);
    }

    /// y counts from the bottom.
    Rgba at(int x, int y) const {
        return scene.picture->read(0, {x, scene.picture->size().height - 1 - y, 1, 1}).at(0, 0);
    }
};

} // namespace

TEST_CASE("a sprite is centred on its bone plus its offset, at its own size times the scale", "[bar]") {
    StagedBar bar;
    bar.addButton("b", {50, 40},
                  "<Icon_Texture_Name>green.tga</Icon_Texture_Name><Scale>2</Scale><Icon_Offset>4 6</Icon_Offset>");
    bar.draw();
    CHECK(bar.scene.pieces.at(0).area == Rect{44, 768 - 66, 20, 40});
    CHECK(std::vector{bar.at(43, 46), bar.at(44, 26), bar.at(63, 65), bar.at(64, 46), bar.at(400, 0), bar.at(0, 100)} ==
          std::vector<Rgba>{barBlue, barGreen, barGreen, barBlue, {}, {}});
    CHECK(bar.scene.warnings.empty());

    // A unit is the lesser of H/768 and W/1024 pixels.
    for (const Size screen : {Size{4000, 1536}, Size{2048, 3000}}) {
        bar.staging.screen = screen;
        bar.draw();
        CHECK(bar.scene.drawnArea == Rect{0, screen.height - 200, 800, 200});
    }
    bar.staging.variant = 1;
    bar.draw();
    CHECK(bar.at(0, 0) == barRed);
    bar.staging.screen = {20'000, 100};
    CHECK(mentions(failureOf([&] { bar.draw(); }), "from 64 to 16384"));
}

TEST_CASE("layers 0 and 1 lie under the shell, and the others in their order", "[bar]") {
    StagedBar bar;
    bar.addButton("top", {50, 50}, "<Icon_Texture_Name>red.tga</Icon_Texture_Name><Base_Layer>3</Base_Layer>");
    bar.addButton("middle", {50, 50}, "<Icon_Texture_Name>green.tga</Icon_Texture_Name>");
    bar.addButton("under", {200, 100}, "<Icon_Texture_Name>green.tga</Icon_Texture_Name><Base_Layer>1</Base_Layer>");
    bar.draw();
    CHECK(std::vector{bar.at(50, 50), bar.at(50, 58), bar.at(200, 95), bar.at(200, 105)} ==
          std::vector{barRed, barGreen, barBlue, barGreen});
}

TEST_CASE("each state draws its sprite in its way", "[bar]") {
    StagedBar bar;
    bar.addSprite("half", {10, 10}, {100, 0, 0, 51});
    const std::string tags =
        "<Icon_Alternate_Texture_Name>green.tga "
        "red.tga</Icon_Alternate_Texture_Name><Mouse_Over_Texture_Name>half.tga</Mouse_Over_Texture_Name>"
        "<Selected_Texture_Name>half.tga</Selected_Texture_Name><Disabled_Texture_Name>half.tga</"
        "Disabled_Texture_Name>";
    bar.addButton("plain", {50, 50}, tags);
    bar.addButton("swapped", {150, 50},
                  tags + "<Swap_Texture>True</Swap_Texture><Selected_Alpha>True</Selected_Alpha>");
    const auto inState = [&](ButtonState state) {
        bar.staging.state = state;
        bar.draw();
        return std::vector{bar.at(50, 50), bar.at(150, 50)};
    };
    CHECK(inState(ButtonState::Rest) == std::vector{barGreen, barGreen});
    CHECK(inState(ButtonState::Hovered) == std::vector<Rgba>{{100, 200, 0, 255}, {100, 0, 200, 255}});
    CHECK(inState(ButtonState::Pressed) == std::vector<Rgba>{{100, 200, 0, 255}, {20, 0, 160, 255}});
    CHECK(inState(ButtonState::Disabled) == std::vector<Rgba>{{20, 160, 0, 255}, {20, 0, 160, 255}});

    // An alternate icon is shown at rest, in the first button only.
    bar.draw({"RED.TGA"});
    CHECK(bar.staging.state == ButtonState::Rest);
    CHECK(std::vector{bar.at(50, 50), bar.at(150, 50)} == std::vector{barRed, barGreen});
}

TEST_CASE("icons fill the unit slots in order, alone, and a hidden component shows when it is featured", "[bar]") {
    StagedBar bar;
    bar.addSprite("mark", {40, 40}, {9, 9, 9, 255});
    bar.addSprite("third", {4, 4}, {});
    bar.addSprite("full", {4, 4}, barRed);
    for (const int i : {1, 0})
        bar.addButton(fmt::format("s_select_{:02}", i), {50.0 + 100 * i, 50},
                      "<Icon_Texture_Name>mark.tga</Icon_Texture_Name><Icon_Offset>9 9</Icon_Offset>");
    bar.addButton("s_health_00", {50, 90}, "<Bar_Texture_Name>mark.tga full.tga</Bar_Texture_Name>", "Bar");
    bar.draw();
    CHECK(bar.scene.pieces.empty());
    CHECK(std::ranges::none_of(bar.scene.anchors, &BarScene::Anchor::isShown));

    bar.draw({"GREEN.TGA", "RED.TGA", "THIRD.TGA"});
    CHECK(std::vector{bar.at(50, 50), bar.at(150, 50), bar.at(62, 62), bar.at(50, 90)} ==
          std::vector{barGreen, barRed, barBlue, barRed});
    CHECK(mentions(bar.scene.warnings.at(0), "only 2 of the 3 icons"));

    bar.draw({"MARK.TGA"});
    CHECK(bar.staging.feature->component == "s_select_01");
    CHECK(bar.at(175, 75) == Rgba{9, 9, 9, 255});
}

TEST_CASE("what is missing or unreadable draws nothing, and is named", "[bar]") {
    StagedBar bar;
    bar.model.meshes[0].texture = "gone.dds";
    bar.model.meshes.push_back({"Broken", 0, {{}, {9, 9}}, "broken.tga"});
    bar.put(bar.sub + "Data/Art/Textures/broken.tga");
    bar.addButton("b", {50, 50}, "<Icon_Texture_Name>lost.tga</Icon_Texture_Name>");
    bar.draw();
    CHECK(bar.scene.picture->readAll() == Image({1024, 768}));
    REQUIRE(bar.scene.warnings.size() == 3);
    CHECK((mentions(bar.scene.warnings[0], "gone.dds") && mentions(bar.scene.warnings[1], "lost.tga") &&
           mentions(bar.scene.warnings[2], "broken.tga")));
    CHECK(bar.scene.pieces.at(0).area.size() == Size{30, 30});
}

TEST_CASE("a button stands for its icon, unless another of its sprites is featured", "[bar]") {
    StagedBar bar;
    for (const char* name : {"a", "b"})
        bar.addButton(
            name, {50, 50},
            "<Icon_Texture_Name>green.tga</Icon_Texture_Name><Disabled_Texture_Name>red.tga</Disabled_Texture_Name>");
    bar.draw({"RED.TGA"});
    CHECK(std::vector{bar.scene.pieces.at(0).main, bar.scene.pieces.at(1).main} == std::vector<std::size_t>{1, 0});

    // On a shell that the user has chosen, and that does not use it, it is an icon like any other.
    const auto read = bar.read();
    const Staging other = featuring(*read, {.shell = galacticBar}, bar.staging.sprites, Choice::Stands);
    CHECK((!other.feature && other.shell == galacticBar && other.state == ButtonState::Rest));
}

TEST_CASE("ill-formed XML, and an icon whose slot is off the screen, get a warning", "[bar]") {
    StagedBar bar;
    bar.addButton("s_select_00", {1200, 50}, "");
    bar.xml += "<Component Name='cut'><Type>";
    bar.draw({"RED.TGA"});
    REQUIRE(bar.scene.warnings.size() == 2);
    CHECK(mentions(bar.scene.warnings[0], "CommandBarComponents.xml is ill-formed"));
    CHECK(mentions(bar.scene.warnings[1], "lie off the screen: s_select_00"));
    CHECK(codesAndLines(bar.read()->problems()) == "button-off-screen:3 ");
}

TEST_CASE("without a shell, icons stand in plain slots at their true size", "[bar]") {
    StagedBar bar;
    bar.model.meshes.clear();
    bar.addSprite("large", {90, 70}, barBlue);
    bar.draw({"GREEN.TGA", "LARGE.TGA"});
    CHECK(bar.scene.shellFault);
    CHECK(bar.scene.pieces.at(0).area.size() == Size{10, 20});
    CHECK(bar.scene.picture->read(0, bar.scene.pieces.at(1).area) == Image({90, 70}, barBlue));
}

TEST_CASE("another shell is shown alone, cut to its bounds", "[bar]") {
    StagedBar bar;
    bar.xml = TestBar::component("frame", "Shell", "<Model_Name>bar.alo</Model_Name>");
    bar.model.meshes[0].box = {{-30, -20}, {50, 10}};
    bar.staging.shell = "frame";
    bar.draw();
    CHECK(bar.scene.picture->readAll() == Image({80, 30}, barBlue));
}

TEST_CASE("drawing again reads no model and no XML", "[bar]") {
    StagedBar bar;
    bar.addButton("b", {50, 50}, "<Icon_Texture_Name>green.tga</Icon_Texture_Name>");
    const auto read = bar.read();
    std::filesystem::remove_all(bar.root / (bar.sub + "Data/XML"));
    std::filesystem::remove_all(bar.root / (bar.sub + "Data/Art/Models"));
    const ArchivePtr edited = packed(".mtd", {importOfImage("green.png", Image({4, 4}, barRed))});
    bar.scene = stageBar(*read, artworkOf(*bar.opened, {.atlas = edited}), bar.staging, bar.progress);
    CHECK(bar.at(50, 50) == barRed);
}
