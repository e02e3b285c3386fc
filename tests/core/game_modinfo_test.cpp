#include "core/game/install/modinfo.h"
#include "tests/core/catch.h"

using namespace tessera;
using namespace tessera::test;

TEST_CASE("modinfo.json may have comments and trailing commas", "[game]") {
    const game::ModInfo info = game::parseModInfo(*textSource(R"({ // first
        "name": "a // b", /* two
        lines */ "dependencies": ["ResolveLastItem",
            {"modtype": 0, "identifier": "C:\\Mods\\A"},
            {"modtype": 1, "identifier": "12:Light",}, /* last */
        ],})"));
    REQUIRE(info.dependencies);
    CHECK(info.name == "a // b");
    std::string found;
    for (const game::Dependency& each : *info.dependencies)
        found += fmt::format("{}|{}|{}|{};", each.identifier, each.variant, each.line, each.isExpanded);
    CHECK(found == "C:\\Mods\\A||4|false;12|Light|5|true;");
}

TEST_CASE("a broken modinfo.json gives its line and nothing else", "[game]") {
    for (const char* text : {"{\"name\": \"a\",\n\"b\" 1}", "{\"name\": \"a\",\r\"dependencies\": 1}",
                             "{\"dependencies\": [\n{\"modtype\": 7, \"identifier\": \"a\"}]}",
                             "{\n\"dependencies\": [\"Sideways\"]}", "{\n/* open"}) {
        const game::ModInfo info = game::parseModInfo(*textSource(text));
        REQUIRE(info.fault);
        CHECK(info.fault->line == 2);
        CHECK(!info.name);
    }
}
