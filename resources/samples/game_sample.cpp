#include "resources/samples/game_sample.h"

#include "core/archive/pack_source.h"
#include "core/tasks/pack.h"
#include "resources/samples/art.h"
#include "resources/samples/bar_sample.h"
#include "resources/samples/samples.h"
#include "resources/samples/ship_sample.h"

#include <fmt/format.h>

namespace tessera::samples {
namespace {

constexpr const char* sampleShips[] = {"SCOUT", "FIGHTER", "BOMBER", "CORVETTE", "FRIGATE", "CRUISER", "CARRIER"};

constexpr const char* gunshipTags = R"(    <Space_Model_Name>Gunship.alo</Space_Model_Name>
    <Affiliation>Settlers</Affiliation>
    <HardPoints>HP_Gunship_Left, HP_Gunship_Right</HardPoints>
)";

constexpr const char* hardPointsXml = R"(<?xml version="1.0"?>
<HardPoints>
  <HardPoint Name="HP_Gunship_Left">
    <Model_To_Attach>Gunship_Turret.alo</Model_To_Attach>
    <Attachment_Bone>HP_Left</Attachment_Bone>
  </HardPoint>
  <HardPoint Name="HP_Gunship_Right">
    <Model_To_Attach>Gunship_Turret.alo</Model_To_Attach>
    <Attachment_Bone>HP_Right</Attachment_Bone>
  </HardPoint>
</HardPoints>
)";

constexpr const char* factionsXml = R"(<?xml version="1.0"?>
<Factions>
  <Faction Name="Settlers">
    <Color>60, 130, 240, 255</Color>
    <No_Colorization_Color>240, 130, 40, 255</No_Colorization_Color>
  </Faction>
  <Faction Name="Raiders">
    <Color>210, 40, 50, 255</Color>
  </Faction>
</Factions>
)";

void putGameFile(const Path& path, ByteView bytes) {
    makeFolders(path.parent_path());
    PlainFileSink file(path, true);
    file.write(bytes);
    file.finish();
}

void putGameArchive(const Path& path, Imports files, const Options& options = {}) {
    Progress progress;
    saveSample(writableFormatFor(path).pack({"samples", std::move(files)}, options, progress), path);
}

Import badgeSprite(const std::string& name, int scale) {
    return {name + ".png", nullptr, pictureOf(badge(48 / scale, 3))};
}

/// With the first `ships` of the ships, and then `extra`.
void putCommandBar(const Path& folder, int ships, const Imports& extra, int scale) {
    Imports sprites{{"I_BAR_HEALTH.png", nullptr, pictureOf(button({110 / scale, 26}, 1))}};
    for (int i = 0; i < ships; ++i)
        sprites.push_back(
            {fmt::format("I_BUTTON_{}.png", sampleShips[i]), nullptr, pictureOf(shipIcon(64 / scale, 5 * i))});
    sprites.insert(sprites.end(), extra.begin(), extra.end());
    putGameArchive(folder / "MT_CommandBar.mtd", std::move(sprites));
}

std::string unitsXml(const std::vector<std::pair<std::string, std::string>>& iconsOfUnits) {
    std::string xml = "<?xml version=\"1.0\"?>\n<Units>\n";
    for (const auto& [unit, icon] : iconsOfUnits)
        xml += fmt::format("  <SpaceUnit Name=\"{}\">\n    <Icon_Name>{}</Icon_Name>\n{}  </SpaceUnit>\n", unit, icon,
                           unit == "Gunship" ? gunshipTags : "");
    return xml + "</Units>\n";
}

std::string listXml(std::string_view root, const std::vector<std::string>& files) {
    std::string xml = fmt::format("<?xml version=\"1.0\"?>\n<{}>\n", root);
    for (const std::string& file : files)
        xml += fmt::format("  <File>{}</File>\n", file);
    return xml + fmt::format("</{}>\n", root);
}

void putStockGame(const Path& game, int scale) {
    const std::string list = listXml("Game_Object_Files", {"Units.xml"});
    const std::string units = unitsXml({{"Scout", "i_button_scout.tga"}, {"Fighter", "i_button_fighter.tga"}});
    const std::string_view bar =
        "<?xml version=\"1.0\"?>\n<CommandBarComponents>\n  <CommandBarComponent Name=\"health\">\n"
        "    <Bar_Texture_Name>i_bar_health.tga</Bar_Texture_Name>\n  "
        "</CommandBarComponent>\n</CommandBarComponents>\n";
    putGameArchive(game / "Data/Config.meg", {{"Data/XML/GameObjectFiles.xml", borrowedSource(asBytes(list))},
                                              {"Data/XML/Units.xml", borrowedSource(asBytes(units))},
                                              {"Data/XML/CommandBarComponents.xml", borrowedSource(asBytes(bar))}});
    putGameFile(game / "Data/MegaFiles.xml", asBytes(listXml("Mega_Files", {"Data\\Config.meg"})));
    putCommandBar(game / "Data/Art/Textures", 2, {}, scale);
    putGameArchive(game / "Data/Art/Textures/Hull.dds", {{"hull.png", nullptr, pictureOf(planks(128 / scale, 2))}});
    putGameFile(game / "Data/Art/Models/Scout.alo", scoutModel("Hull.tga"));
}

void putGunship(const Path& mod, int scale) {
    putGameFile(mod / "Data/XML/HardPoints.xml", asBytes(hardPointsXml));
    putGameFile(mod / "Data/XML/Factions.xml", asBytes(factionsXml));
    putGameFile(mod / "Data/Art/Models/Gunship.alo", gunshipModel());
    putGameFile(mod / "Data/Art/Models/Gunship_Turret.alo", turretModel());
    const auto putTexture = [&](const char* name, Image image, const Options& options) {
        putGameArchive(mod / "Data/Art/Textures" / name, {{"texture.png", nullptr, pictureOf(std::move(image))}},
                       options);
    };
    putTexture("Gunship.dds", gunshipPaint(512 / scale), {{"dds-format", "dxt5"}, {"mask-alpha", "yes"}});
    putTexture("Gunship_Normal.dds", gunshipNormals(512 / scale), {{"dds-format", "dxt1"}});
    putTexture("Engine_Glow.dds", engineGlow(64 / scale), {{"dds-format", "dxt1"}});
}

void putMod(const Path& mod, int scale) {
    putGunship(mod, scale);
    putGameFile(mod / "modinfo.json", asBytes("{\n  \"name\": \"Frontier\"\n}\n"));
    putGameFile(mod / "Data/XML/GameObjectFiles.xml",
                asBytes(listXml("Game_Object_Files", {"Units.xml", "Frontier_Units.xml"})));
    putGameFile(mod / "Data/XML/Frontier_Units.xml", asBytes(unitsXml({{"Bomber", "i_button_bomber.tga"},
                                                                       {"Corvette", "i_button_corvete.tga"},
                                                                       {"Frigate", "i_button_frigate.tga"},
                                                                       {"Gunship", "i_button_gunship.tga"}})));
    putCommandBar(mod / "Data/Art/Textures", 5, orderSprites(), scale);
    putGameFile(mod / "Data/XML/CommandBarComponents.xml", asBytes(componentsXml()));
    putGameFile(mod / "Data/Art/Models/Tactical.alo", tacticalShell());
    putGameFile(mod / "Data/Art/Models/Galactic.alo", galacticShell());
    for (int variant = 0; variant < 2; ++variant)
        putGameArchive(mod / "Data/Art/Textures" / dashboardNames[variant],
                       {{"dashboard.png", nullptr, pictureOf(dashboard(variant, scale))}});
    putGameArchive(mod / "Data/Art/Textures/Hull.dds", {{"hull.png", nullptr, pictureOf(bricks(128 / scale, 6))}});
}

void putSubmod(const Path& submod, int scale) {
    putGameFile(submod / "modinfo.json", asBytes("{\n  \"name\": \"Frontier Plus\",\n  \"dependencies\": [\n"
                                                 "    {\"modtype\": 0, \"identifier\": \"Frontier\"}\n  ]\n}\n"));
    putGameFile(submod / "Data/XML/GameObjectFiles.xml",
                asBytes(listXml("Game_Object_Files", {"Units.xml", "Frontier_Units.xml", "Heroes.xml"})));
    putGameFile(submod / "Data/XML/Heroes.xml", asBytes(unitsXml({{"Admiral", "i_button_admiral.tga"}})));
    Imports sprites = orderSprites();
    for (const char* name : {"I_BUTTON_ADMIRAL", "I_BUTTON_ADMIRAL_OLD"})
        sprites.push_back(badgeSprite(name, scale));
    // Its atlas was copied before the mod had a frigate.
    putCommandBar(submod / "Data/Art/Textures", 4, sprites, scale);
}

} // namespace

void writeGameSample(const Path& folder, int scale) {
    putStockGame(folder, scale);
    putMod(folder / "Mods/Frontier", scale);
    putSubmod(folder / "Mods/Frontier_Plus", scale);
}

} // namespace tessera::samples
