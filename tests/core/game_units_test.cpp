#include "tests/core/game_support.h"

using namespace tessera;
using namespace tessera::test;

namespace {

game::Unit unitNamed(const game::Units& units, const std::string& name) {
    const auto found = std::ranges::find(units.all(), name, &game::Unit::name);
    return found == units.all().end() ? game::Unit() : *found;
}

} // namespace

TEST_CASE("units take their models from variants and members, and cycles end", "[models]") {
    TestInstall t;
    t.put(t.sub + "Data/XML/Factions.xml", "<F><Faction Name='Red'><Color>255,0,0,255</Color><No_Colorization_Color>0, "
                                           "300, -4, 9</No_Colorization_Color></Faction></F>");
    t.put(t.base + "Data/XML/HardPoints.xml",
          "<H><HardPoint "
          "Name='HP'><Model_To_Attach>gun</Model_To_Attach><Attachment_Bone>B</Attachment_Bone></HardPoint></H>");
    for (const std::string model : {"space", "flag"})
        t.put(t.sub + "Data/Art/Models/" + model + ".alo");
    t.putUnits(R"(
        <Unit Name="Base"><Land_Model_Name>land</Land_Model_Name><Space_Model_Name>space</Space_Model_Name>
          <Affiliation>red, Blue</Affiliation><HardPoints>hp, none, HP, Nope</HardPoints><Icon_Name>a.tga</Icon_Name></Unit>
        <Unit Name="Walker"><Variant_Of_Existing_Type>base</Variant_Of_Existing_Type><Space_Model_Name/>
          <No_Colorization_Color>0,0,255,0</No_Colorization_Color></Unit>
        <Unit Name="base"><Model_Name>too late</Model_Name></Unit>
        <Squadron Name="Wing"><Squadron_Units>Company, Base</Squadron_Units><Squadron_Units>Base</Squadron_Units></Squadron>
        <GroundCompany Name="Company"><Company_Units>Walker</Company_Units></GroundCompany>
        <GroundInfantry Name="A_Spawner"><Land_Terrain_Model_Mapping>Arctic, flag, Desert, other</Land_Terrain_Model_Mapping>
          <Icon_Name>A.tga</Icon_Name></GroundInfantry>
        <Unit Name="Hen"><Variant_Of_Existing_Type>Egg</Variant_Of_Existing_Type></Unit>
        <Unit Name="Egg"><Variant_Of_Existing_Type>Hen</Variant_Of_Existing_Type><Company_Units>Hen</Company_Units></Unit>)");
    const game::Uses uses = t.uses();
    const game::Units& units = uses.units();
    CHECK(units.all().size() == 5);
    CHECK(unitNamed(units, "Base").assembly == game::Assembly{"space", {{"gun", "B"}, {"gun", "B"}}, {"Nope"}});
    CHECK(unitNamed(units, "Base").colour == glm::vec3(0, 1, 0));
    CHECK(unitNamed(units, "Wing").assembly.hull == "land");
    CHECK(unitNamed(units, "Wing").colour == glm::vec3(0, 0, 1));
    CHECK((unitNamed(units, "A_Spawner").isInfantry && unitNamed(units, "A_Spawner").assembly.hull == "flag"));
    CHECK(units.withIcon("a.TGA")->name == "Base");
    CHECK(units.factions().at(0).colour == glm::vec3(1, 0, 0));
}

TEST_CASE("a model that no layer has is a warning, or a note while the game is not at hand", "[models]") {
    TestInstall t;
    t.put(t.foc + "Data/Art/Models/STOCK.ALO");
    t.putUnits("<U Name='A'><Model_Name>stock.x.y</Model_Name></U>\n<U Name='B'><Model_Name>gone.alo</Model_Name></U>");
    const Problems problems = t.uses().units().missingModels();
    CHECK(codesAndLines(problems) == "missing-model:2 ");
    CHECK(problems.at(0).severity == Severity::Warning);
    CHECK(codesAndLines(t.uses(withoutGame()).units().missingModels()) == "model-needs-base-game:0 ");
}
