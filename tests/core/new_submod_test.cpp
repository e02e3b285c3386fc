#include "core/tasks/new_submod.h"
#include "tests/core/catch.h"
#include "tests/core/game_support.h"

using namespace tessera;
using namespace tessera::test;

TEST_CASE("a new submod is listed by its name, and its chain leads to its parent") {
    TestInstall t;
    t.put(t.sub + "modinfo.json", R"({"name": "Alpha", "dependencies": [{"modtype": 0, "identifier": "Base"}]})");
    const Path game = t.root / "corruption";
    const std::vector<game::InstalledMod> before = game::modsOf({game, game});
    REQUIRE(before.size() == 2);
    CHECK((before[0].name == "Alpha" && before[1].name == "Base"));

    const Path made = createSubmod("My \"Own\" Mod", game / "Mods", before[0], t.progress);
    CHECK_FALSE(mentions(toUtf8(made.filename()), " "));
    CHECK(game::modsOf({game}).at(2).name == "My \"Own\" Mod");
    const game::Chain chain = game::findChain(made);
    CHECK((chain.layers.at(1).name == "Alpha" && chain.layers.at(2).name == "Base"));
    CHECK(mentions(failureOf([&] { createSubmod("base", game / "Mods", {}, t.progress); }), "there already"));
}
