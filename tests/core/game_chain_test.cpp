#include "tests/core/game_support.h"

using namespace tessera;
using namespace tessera::test;

namespace {

std::string layerNames(const game::Chain& chain) {
    std::string names;
    for (const Layer& layer : chain.layers)
        names += layer.name + ";";
    return names;
}

/// Each letter of `parents` is a mod, on a line of its own from line 2.
void putDependencies(const TestInstall& t, const std::string& mod, const std::string& parents,
                     const std::string& layout = "ResolveRecursive") {
    std::string json = "{\"dependencies\": [\"" + layout + "\"";
    for (const char parent : parents)
        json += fmt::format(",\n{{\"modtype\": 0, \"identifier\": \"{}\"}}", parent);
    t.put("corruption/Mods/" + mod + "/modinfo.json", json + "]}");
}

game::Chain chainOfA(const TestInstall& t) {
    return game::findChain(t.root / "corruption/Mods/A", withoutGame());
}

} // namespace

TEST_CASE("the game is found from where the mod lies, or else is the remembered one", "[game]") {
    const TestInstall t;
    t.put("other/Data/x");
    t.put("alone/Data/x");
    CHECK(layerNames(t.install({.rememberedGame = t.root / "other"})->chain()) ==
          "Sub;Base;Forces of Corruption;Empire at War;");
    CHECK(layerNames(game::findChain(t.root / "alone")) == "alone;");
    CHECK(layerNames(game::findChain(t.root / "alone/Data", {.rememberedGame = t.root / "GameData"})) ==
          "alone;Empire at War;");
    CHECK(layerNames(t.install({t.root / "GameData", std::vector{t.root / "alone", t.root / "other"}})->chain()) ==
          "Sub;alone;other;Empire at War;");
    CHECK(layerNames(game::findChain(t.root / "corruption")) == "Forces of Corruption;Empire at War;");
    CHECK(mentions(failureOf([&] { t.install({.game = t.root.path()}); }), "no Data"));
}

TEST_CASE("a Workshop mod finds its game in another library, and its parents", "[game]") {
    const TestInstall t;
    t.put("b/SteamApps/common/star wars empire at war/Corruption/DATA/x");
    t.put("b/SteamApps/common/star wars empire at war/Corruption/mods/Local/Data/x");
    t.put("a/steamapps/libraryfolders.vdf", "\"l\" {\"1\" {\"path\" \"" + withSlashes(toUtf8(t.root / "b")) + "\"}}");
    t.put("a/steamapps/workshop/content/32470/2/Data/x");
    t.put("a/steamapps/workshop/content/32470/1/modinfo.json", R"({"dependencies": [{"modtype": 1, "identifier": "2"},
        {"modtype": 2, "identifier": "virtual"}, {"modtype": 0, "identifier": "./Mods/LOCAL"}]})");
    const game::Chain chain = game::findChain(t.root / "a/steamapps/workshop/content/32470/1");
    CHECK(layerNames(chain) == "1;2;Local;Forces of Corruption;");
    CHECK(chain.isComplete());
}

TEST_CASE("dependencies flatten breadth first, each after all that depend on it", "[game]") {
    const TestInstall t;
    for (const auto& [mod, parents] :
         TestInstall::Members{{"A", "CB"}, {"C", "D"}, {"B", "E"}, {"E", "X"}, {"X", "DF"}, {"D", "F"}, {"F", ""}})
        putDependencies(t, mod, parents);
    CHECK(layerNames(chainOfA(t)) == "A;C;B;E;X;D;F;");
    putDependencies(t, "A", "bc", "ResolveLastItem");
    CHECK(layerNames(chainOfA(t)) == "A;B;C;D;F;");
    putDependencies(t, "A", "BC", "FullResolved");
    CHECK(layerNames(chainOfA(t)) == "A;B;C;");
}

TEST_CASE("a variant overrides the properties that it has", "[game]") {
    const TestInstall t;
    t.put("corruption/Mods/A/modinfo.json", R"({"dependencies": [{"modtype": 0, "identifier": "sub:light"}]})");
    t.put(t.sub + "Light-modinfo.json", R"({"name": "Sub Light"})");
    CHECK(layerNames(chainOfA(t)) == "A;Sub Light;Base;");
    t.put(t.sub + "Light-modinfo.json", R"({"dependencies": []})");
    CHECK(layerNames(chainOfA(t)) == "A;Sub;");
}

TEST_CASE("a cycle, a missing parent and a broken modinfo.json name their lines", "[game]") {
    const TestInstall t;
    putDependencies(t, "A", "BZC");
    putDependencies(t, "B", "A");
    t.put("corruption/Mods/C/modinfo.json", "{\n\n\n!");
    const game::Chain chain = chainOfA(t);
    CHECK(layerNames(chain) == "A;B;C;");
    CHECK(codesAndLines(chain.problems) == "dependency-cycle:2 missing-parent:3 bad-modinfo:4 ");
    CHECK(isSameFile(toPath(chain.problems[0].file), t.root / "corruption/Mods/B/modinfo.json"));
}

TEST_CASE("other games' folders are not taken for mods", "[game]") {
    const TestInstall t;
    t.put("repo/xml/Units.xml");
    t.put("cnc/Data/XML/Units.xml");
    t.put("cnc/ccmod.json");
    for (const char* folder : {"repo", "corruption", "corruption/Mods/Base"})
        CHECK(game::looksLikeModOrGame(t.root / folder));
    for (const char* folder : {"cnc", "corruption/Mods", "absent"})
        CHECK(!game::looksLikeModOrGame(t.root / folder));
    CHECK(mentions(failureOf([&] { game::findChain(t.root / "cnc"); }), "another game"));
}

TEST_CASE("variants, names with colons and virtual mods bring their parents", "[game]") {
    const TestInstall t;
    for (const std::string mod : {"B", "C", "D"})
        t.put("corruption/Mods/" + mod + "/Data/x");
    t.put("corruption/Mods/B/gold-modinfo.json", R"({"name": "B: Gold", "dependencies": [{"modtype": 2, "identifier":
        "{\"name\": \"V\", \"dependencies\": [{\"modtype\": 0, \"identifier\": \"C\"}]}"}]})");
    t.put("corruption/Mods/B/plain-modinfo.json", "{}");
    t.put("corruption/Mods/A/one-modinfo.json", R"({"dependencies": [{"modtype": 0, "identifier": "B:B: Gold"}]})");
    CHECK(layerNames(chainOfA(t)) == "A;B: Gold;C;");

    t.put("corruption/Mods/A/two-modinfo.json", R"({"dependencies": [{"modtype": 0, "identifier": "D"}]})");
    CHECK(chainOfA(t).variants == std::vector<std::string>{"one", "two"});
    CHECK(mentions(chainOfA(t).problems.at(0).message, "one and two"));
    CHECK(layerNames(game::findChain(t.root / "corruption/Mods/A", {.game = Path(), .variant = "two"})) == "A;D;");
}

TEST_CASE("a Workshop mod's tags say which game it is for", "[game]") {
    const TestInstall t;
    for (const std::string game : {"corruption", "GameData"})
        t.put("steamapps/common/Star Wars Empire at War/" + game + "/Data/x");
    const auto [tags, layers] =
        GENERATE(table<std::string, std::string>({{R"("EAW")", "1;Empire at War;"},
                                                  {R"("EAW", "FOC")", "1;Forces of Corruption;Empire at War;"},
                                                  {R"("Land")", "1;Forces of Corruption;Empire at War;"}}));
    t.put("steamapps/workshop/content/32470/1/modinfo.json", R"({"steamdata": {"tags": [)" + tags + "]}}");
    CHECK(layerNames(game::findChain(t.root / "steamapps/workshop/content/32470/1")) == layers);
}
