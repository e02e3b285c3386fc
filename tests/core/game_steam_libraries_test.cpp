#include "core/game/readers/steam_libraries.h"
#include "tests/core/catch.h"

using namespace tessera;
using namespace tessera::test;

TEST_CASE("Steam's libraries are read in both forms", "[game]") {
    const auto libraries = [](std::string_view text) { return game::parseSteamLibraries(*textSource(text)); };
    CHECK(libraries(R"("f" { "Stats" "5" "1" "D:\\Old" "2" { "path" "E:\\New" "apps" { "32470" "9" } } } // end)") ==
          std::vector<std::string>{"D:\\Old", "E:\\New"});
    for (const char* text : {"\"f\" {\n\"1", "\"f\" {}\n}", "\"f\" {\n", "\nbare"})
        CHECK(mentions(failureOf([&] { libraries(text); }), "line 2"));
}
