#include "core/archive/export_names.h"
#include "core/io/streams/json.h"
#include "tests/core/catch.h"

using namespace tessera;
using namespace tessera::test;
using namespace std::literals;

TEST_CASE("text is decoded by what it is") {
    CHECK(decodeText(asBytes("\xEF\xBB\xBF"
                             "caf\xC3\xA9")) == "café");
    CHECK(decodeText(asBytes("caf\xE9 \x80")) == "café €");
    CHECK(decodeText(asBytes("\xFF\xFE"
                             "a\0\x3D\xD8\x00\xDE"sv)) == "a😀");
    CHECK(decodeText(asBytes("\xFE\xFF\0a\0\xE9"sv)) == "aé");
    CHECK(decodeText(asBytes("{\0}\0"sv)) == "{}");
}

TEST_CASE("names cannot steer a terminal") {
    CHECK(printable("a\x1B[2J\n\xC2\x9B é\xFF") == R"(a\x1B[2J\x0A\x9B é\xFF)");
}

TEST_CASE("globs ignore case and the direction of slashes") {
    CHECK(globMatches("data/*/i_?.tga", R"(DATA\ART\I_X.TGA)"));
    CHECK(globMatches("*é*", "CAFÉ"));
    CHECK_FALSE(globMatches("*.tga", "a.tga.bak"));
}

TEST_CASE("numbers in names sort by value") {
    CHECK(naturalLess("tile_9", "Tile_10"));
    CHECK_FALSE(naturalLess("tile_100000", "tile_99999"));
}

TEST_CASE("base64 matches RFC 4648") {
    CHECK(toBase64(asBytes("foob")) == "Zm9vYg==");
    CHECK(asText(fromBase64("Zm9vYmE=")) == "fooba");
}

TEST_CASE("repeats are numbered without taking another entry's name") {
    Entries entries;
    for (const char* name : {"x", "X", "x-1", "dot.tif", "dot.tif", "nul", "a."}) {
        auto entry = std::make_shared<SimpleEntry>();
        entry->name = name;
        entry->openPicture = [] { return nullptr; };
        entries.push_back(entry);
    }
    CHECK(exportFileNames(entries, Codec::Png) == std::vector<std::string>{"x.png", "X-2.png", "x-1.png", "dot.tif.png",
                                                                           "dot-1.tif.png", "_nul.png", "a_.png"});
}
