#include "core/archive/format.h"
#include "core/formats/meg/tables.h"
#include "core/image/codecs/dds.h"
#include "core/io/streams/compression.h"
#include "core/tasks/edit.h"
#include "tests/core/catch.h"

using namespace tessera;
using namespace tessera::test;

namespace {

struct RawRecord {
    std::string name;
    std::uint32_t crc;
    std::uint32_t offset;
};

/// Version 1, written field by field. Each member is one byte of `data`.
ArchivePtr megOf(const std::vector<RawRecord>& records, std::string_view data) {
    Bytes bytes;
    append<std::uint32_t>(bytes, records.size(), records.size());
    for (const RawRecord& record : records) {
        append<std::uint16_t>(bytes, record.name.size());
        appendBytes(bytes, asBytes(record.name));
    }
    const std::size_t start = bytes.size() + 20 * records.size();
    for (std::size_t i = 0; i < records.size(); ++i)
        append<std::uint32_t>(bytes, records[i].crc, i, 1, start + records[i].offset, i);
    appendBytes(bytes, asBytes(data));
    return openArchive({memorySource(bytes), "a.meg"});
}

std::vector<std::string> limitCodes(const Archive& archive) {
    std::vector<std::string> codes;
    for (const Problem& problem : archive.indexProblems())
        codes.push_back(problem.code);
    return codes;
}

// zlib's CRC-32 of "A" and of "B".
constexpr std::uint32_t crcOfA = 0xD3D99E8B;
constexpr std::uint32_t crcOfB = 0x4AD0CF31;

} // namespace

TEST_CASE("the tables of each version are written as the format says") {
    const int version = GENERATE(1, 2, 3);
    Bytes expected;
    if (version > 1)
        append<std::uint32_t>(expected, 0xFFFFFFFF, 0x3F7D70A4, version == 2 ? 43 : 47);
    append<std::uint32_t>(expected, 1, 1);
    if (version == 3)
        append<std::uint32_t>(expected, 3);
    append<std::uint8_t>(expected, 1, 0, 'A');
    if (version == 3)
        append<std::uint16_t>(expected, 0);
    append<std::uint32_t>(expected, crcOfA, 0, 2, version == 1 ? 31 : version == 2 ? 43 : 47);
    expected.resize(expected.size() + (version == 3 ? 2 : 4));
    CHECK(meg::writeTables({version, {{"A", crcOfA, 0, 2}}}) == expected);
    appendBytes(expected, asBytes("hi"));
    CHECK(meg::readTables(*memorySource(expected)).version == version);
}

TEST_CASE("version 3 is read with its counts in either order") {
    Bytes bytes;
    const bool filesFirst = GENERATE(false, true);
    append<std::uint32_t>(bytes, 0xFFFFFFFF, 0x3F7D70A4, 50, filesFirst ? 1 : 2, filesFirst ? 2 : 1, 6);
    append<std::uint8_t>(bytes, 1, 0, 'B', 1, 0, 'A', 0, 0);
    append<std::uint32_t>(bytes, crcOfA, 0, 40, 50);
    append<std::uint16_t>(bytes, 1);
    bytes.resize(90);
    const meg::Tables tables = meg::readTables(*memorySource(bytes));
    REQUIRE(tables.records.size() == 1);
    CHECK(tables.records[0].name == "A");
}

TEST_CASE("what hides members from the game is found, and mended where nothing is lost") {
    Progress progress;
    CHECK(limitCodes(*megOf({{"B", crcOfB, 0}, {"A", crcOfA, 1}}, "ba")).empty());
    const ArchivePtr broken = megOf({{"A", crcOfA, 0}, {"B", 7, 1}, {"c/d", 8, 2}}, "abd");
    CHECK(limitCodes(*broken) == std::vector<std::string>{"unsorted", "wrong-crc", "lower-case-name"});
    const ArchivePtr mended = openArchive({sourcesOf(*broken->repaired(progress)).at(""), "a.meg"});
    CHECK(limitCodes(*mended).empty());
    CHECK(asText(mended->named("C\\D")->bytes()->readAll()) == "d");
    for (const std::string& name : {std::string(260, 'X'), std::string("\xC9")})
        CHECK(limitCodes(*megOf({{name, crc32Of(asBytes(name)), 0}}, "x")) == std::vector<std::string>{"game-limit"});
    CHECK(limitCodes(*packed(".meg", {{"MT_CommandBar.mtd", textSource("x")}}, {{"meg-version", "3"}})).size() == 1);
}

TEST_CASE("members that share their bytes go on sharing them") {
    Progress progress;
    const ArchivePtr shared = megOf({{"B", crcOfB, 0}, {"A", crcOfA, 0}}, "x");
    const meg::Tables tables = meg::readTables(*sourcesOf(*shared->renamed(shared->named("A")->id, "C")).at(""));
    CHECK(tables.records[0].offset == tables.records[1].offset);
    const ArchivePtr parted = shared->withImports({{"A", textSource("y")}}, {}, progress);
    CHECK(asText(parted->named("B")->bytes()->readAll()) == "x");
}

TEST_CASE("a member is replaced by its id, and never by a namesake in another folder") {
    Progress progress;
    const ArchivePtr twins = megOf({{"a", 1, 0}, {"A", crcOfA, 1}}, "12");
    const ArchivePtr replaced =
        twins->withImports({{"x", textSource("3"), nullptr, {}, twins->entries()[1]->id}}, {}, progress);
    CHECK(asText(replaced->named("a")->bytes()->readAll()) == "1");
    CHECK(asText(replaced->named("A")->bytes()->readAll()) == "3");

    const ArchivePtr deep = packed(".meg", {{"data/ai/init.lua", textSource("ai")}});
    const Imports imports{{"init.lua", textSource("story")}};
    CHECK(deep->withImports(imports, {}, progress)->entries().size() == 2);
    CHECK(
        mentions(deep->withImports(imports, {}, progress)->lossesSince().at(0), "does not replace DATA\\AI\\INIT.LUA"));
}

TEST_CASE("a picture that replaces a member takes the format of its name, and a DDS keeps its encoding and mips") {
    Progress progress;
    const ByteSourcePtr dxt =
        sourcesOf(*packed(".dds", {importOfImage("a.png", noiseImage({16, 16}, 1))}, {{"dds-format", "dxt5"}})).at("");
    const ArchivePtr meg =
        packed(".meg", {{"a.dds", dxt}, {"b.tga", textSource("broken")}, {"c.xml", textSource("<a/>")}});
    const ByteSourcePtr png = memorySource(encodeImage(*pictureOf(noiseImage({8, 8}, 2)), Codec::Png));
    const auto replaced = [&](const std::string& name) {
        return openImage(meg->withImports({{"new.png", png, nullptr, {}, meg->named(name)->id}}, {}, progress)
                             ->named(name)
                             ->bytes());
    };
    CHECK(replaced("a.dds")->encoding() == openImage(dxt)->encoding());
    CHECK(replaced("a.dds")->levelCount() == 4);
    CHECK(replaced("b.tga")->codec() == Codec::Tga);
    CHECK(replaced("b.tga")->readAll() == noiseImage({8, 8}, 2));
    CHECK(mentions(failureOf([&] { replaced("c.xml"); }), "a picture cannot become C.XML"));
    CHECK(openImage(meg->renamed(meg->named("a.dds")->id, "a.tga")->named("a.tga")->bytes())->codec() == Codec::Tga);
}
