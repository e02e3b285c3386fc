#include "resources/samples/model_writer.h"
#include "tests/core/game_support.h"

using namespace tessera;
using namespace tessera::test;

namespace {

/// Each name, with where it is sought unless that is the atlas. Optional ones have a question mark.
std::string namesUsed(const game::Uses& uses) {
    constexpr const char* places[] = {"", ":f", ":af", ":fa"};
    std::string names;
    for (const game::Use& use : uses.all())
        names += use.name + places[static_cast<int>(use.place)] + (use.isOptional ? "?;" : ";");
    return names;
}

/// "Tag=value|Tag=value" as the one object of a file.
std::string fileWithTags(std::string_view tags) {
    std::string xml = "<Root><Object>";
    while (!tags.empty()) {
        const std::string_view pair = tags.substr(0, tags.find('|'));
        tags.remove_prefix(std::min(tags.size(), pair.size() + 1));
        xml += fmt::format("<{0}>{1}</{0}>", pair.substr(0, pair.find('=')), pair.substr(pair.find('=') + 1));
    }
    return xml + "</Object></Root>";
}

} // namespace

TEST_CASE("a mod's list replaces the game's, and listed files come from any layer", "[game]") {
    TestInstall t;
    t.putList(t.foc + "Data/XML/GameObjectFiles.xml", {"Stock.xml", "Dropped.xml"});
    t.putList(t.sub + "Data/XML/GameObjectFiles.xml", {"Stock.xml", "deep\\Own.xml", "Absent.xml"});
    t.putMeg(t.foc + "Data/Patch.meg", {{"Data/XML/Stock.xml", fileWithTags("Icon_Name=stock")}});
    t.put(t.foc + "Data/XML/Dropped.xml", fileWithTags("Icon_Name=dropped"));
    t.put(t.sub + "Data/XML/Deep/Own.xml", "<R><U name='Hero'><A>\n<icon_name>own</icon_name></A></U></R>");
    t.put(t.sub + "Data/XML/Dead.xml", fileWithTags("Icon_Name=dead"));
    t.put(t.base + "Data/XML/SurfaceFX.xml", fileWithTags("Status_Icon_Name=fixed"));
    const game::Uses uses = t.uses();
    CHECK(namesUsed(uses) == "stock;own;fixed;");
    CHECK(codesAndLines(uses.problems()) == "missing-xml:4 ");
    const game::Use own = uses.ofSprite("OWN").at(0);
    CHECK(fmt::format("{} {} {} {}", own.file, own.line, own.tag, own.object) ==
          "Data/XML/Deep/Own.xml 2 icon_name Hero");
    CHECK(t.uses(withoutGame()).problems().empty());
}

TEST_CASE("without a list, all XML is read", "[game]") {
    TestInstall t;
    t.put(t.sub + "Data/XML/Any.xml", fileWithTags("Icon_Name=a"));
    t.put(t.base + "Data/XML/Any.xml", fileWithTags("Icon_Name=hidden"));
    t.put(t.sub + "Data/XML/Bar.xml",
          "<CommandBarComponents><Bar_Texture_Name>b c</Bar_Texture_Name></CommandBarComponents>");
    CHECK(namesUsed(t.uses(withoutGame())) == "a;b;c;");
}

TEST_CASE("a tag counts only in its kind of file, in its form and place", "[game]") {
    TestInstall t;
    const auto usedIn = [&](const std::string& file, std::string_view tags) {
        t.put(t.sub + "Data/XML/" + file, fileWithTags(tags));
        std::string names = namesUsed(t.uses());
        os::removeFile(t.root / (t.sub + "Data/XML/" + file));
        return names;
    };
    t.putList(t.sub + "Data/XML/GameObjectFiles.xml", {"Units.xml"});
    CHECK(usedIn("Units.xml", "Icon_Name=a b|Radar_Icon_Name=None|Icon_Name=NOT_USED|Native_Icon_Name=c|"
                              "Texture_Name=x|Bar_Texture_Name=x") == "a b;c:f;");
    CHECK(usedIn("CommandBarComponents.xml",
                 "Overlay2_Texture_Name=a,b c|Disabled_Texture_Name=d e|Mega_Texture_Name=x|Icon_Name=x") ==
          "a;b;c;d e;");
    CHECK(usedIn("Expansion_Factions.xml",
                 "Icon_Name=a|Fighter_Icon_Name=b|Land_Win_Image=c|Vehicle_Icon_Name=x|"
                 "Tech_Level_Icon_Name=t") == "a:af;b;c:f;t1.tga?;t2.tga?;t3.tga?;t4.tga?;t5.tga?;");
    CHECK(usedIn("GameConstants.xml", "Corruption_Planet_Icon=a b|HardPoint_Target_Reticle_Enemy_Texture=KEY, c|"
                                      "Credits_Logo_3_Name=d") == "a;b;c:f;d:f;");
    CHECK(usedIn("LensFlares.xml", "Texture_Name_2=a|Icon_Name=x") == "a:f;");
    t.put(t.foc + "Data/Art/Textures/p01.dds");
    t.put(t.foc + "Data/Art/Textures/p03.dds");
    CHECK(usedIn("MousePointers.xml", "Base_Texture=p00.tga") == "p00.tga:f;p01.tga:f?;");
    t.putList(t.sub + "Data/XML/FactionFiles.xml", {"Own.xml"});
    CHECK(usedIn("Factions.xml", "Icon_Name=x") + usedIn("Own.xml", "Icon_Name=a") == "a:af;");
}

TEST_CASE("dialogs have their own atlas, and buttons drawn from files", "[game]") {
    TestInstall t;
    t.putIcons({});
    t.put(t.foc + "Data/Art/Textures/file.dds");
    t.put(t.sub + "Data/XML/GUIDialogs.xml", R"(<D><Textures File="Own">
        <Default><Button_Middle>file.tga</Button_Middle><Button_Left>x</Button_Left><Scanlines>s</Scanlines></Default>
        <Inherits><Button_Right_Pressed>x</Button_Right_Pressed><Button_Middle_Pressed>p</Button_Middle_Pressed>
          <Frame_Background>b</Frame_Background><Frame_Top>none</Frame_Top></Inherits>
        <Sprites><Button_Left>l</Button_Left><Button_Middle>m.tga</Button_Middle></Sprites>
        </Textures><Fonts><Default><Name>x</Name></Default></Fonts></D>)");
    t.putAtlas(t.foc, {"m"}, 1, "Own");
    const game::Uses uses = t.uses();
    CHECK(namesUsed(uses) == "file.tga:fa;s:f;p:f;b:af;l;m.tga:fa;");
    CHECK(uses.atlasNames() == std::vector<std::string>{"MT_CommandBar", "Own"});
    CHECK(game::Judge(uses).verdictOn(uses.all().back()) == game::Verdict::InAtlas);
    CHECK(uses.ofSprite("l").empty());
    CHECK(uses.ofSprite("l", "Own").at(0).object == "Sprites");
}

TEST_CASE("built names and models count as uses", "[game]") {
    TestInstall t;
    t.putIcons({"a.tga"});
    t.put(t.sub + "Data/XML/Factions.xml", fileWithTags("Alternate_Icon_Prefix=r_"));
    t.put(t.sub + "Data/XML/CommandBarComponents.xml", fileWithTags("Icon_Texture_Name=bar.tga"));
    t.put(t.sub + "Data/XML/GameConstants.xml", fileWithTags("Corruption_Choice_Icon_Name=c.tga"));
    writeFile(t.root / (t.base + "Data/Art/Models/m.ALO"), samples::modelWithTextures({"Hull.tga"}));
    t.put(t.base + "Data/Art/Models/cut.alo");
    const game::Uses uses = t.uses();
    for (const char* name : {"BIG_A.TGA", "R_BAR.TGA", "F_C.TGA"})
        CHECK(uses.ofSprite(name).at(0).isOptional);
    for (const char* name : {"BIG_BAR.TGA", "E_BAR.TGA", "F_A.TGA", "A.DDS", "HULL.TGA"})
        CHECK(uses.ofSprite(name).empty());
    CHECK(uses.ofTexture("DATA\\ART\\TEXTURES\\HULL.DDS").at(0).file == "Data/Art/Models/m.ALO");
    CHECK(uses.ofTexture("hull.tga").size() == 1);
    CHECK(uses.ofTexture("Data/Art/Textures/Deep/Hull.tga").empty());
    CHECK(codesAndLines(uses.problems()) == "unreadable:0 ");
}
