#include "core/image/codecs/dds.h"
#include "tests/core/catch.h"

using namespace tessera;
using namespace tessera::test;

namespace {

constexpr std::size_t flagsAt = 8, depthAt = 24, levelsAt = 28, formatSizeAt = 76, formatAt = 80, codeAt = 84,
                      redAt = 92, blueAt = 100, greenAt = 96, shapeAt = 112;
constexpr std::uint32_t plainFlags = 0x1007, depthFlag = 0x800000, wholeCube = 0xFE00;

/// A DDS of 1x1 pixels in BGRA with those words changed. Its nth pixel has a red of n.
DdsFilePtr ddsWith(const std::map<std::size_t, std::uint32_t>& changed, int pixels = 1, int missingBytes = 0) {
    std::map<std::size_t, std::uint32_t> words{
        {0, 0x20534444},  {4, 124}, {flagsAt, plainFlags}, {12, 1},           {16, 1},        {formatSizeAt, 32},
        {formatAt, 0x41}, {88, 32}, {redAt, 0xFF0000},     {greenAt, 0xFF00}, {blueAt, 0xFF}, {104, 0xFF000000}};
    for (const auto& [offset, word] : changed)
        words[offset] = word;
    Bytes bytes;
    for (std::size_t offset = 0; offset < 128; offset += 4)
        append<std::uint32_t>(bytes, words[offset]);
    for (int pixel = 0; pixel < pixels; ++pixel)
        append<std::uint8_t>(bytes, 0, 0, pixel, 255);
    bytes.resize(bytes.size() - missingBytes);
    return openDds(memorySource(std::move(bytes)));
}

std::string notesOf(const ImageFilePtr& file) {
    std::string text;
    for (const Problem& note : file->problems())
        text += note.message;
    return text;
}

} // namespace

TEST_CASE("what Direct3D 9's loader refuses is named") {
    CHECK(notesOf(ddsWith({})).empty());
    CHECK(notesOf(ddsWith({{redAt, 0xFF}, {blueAt, 0xFF0000}})).empty());
    CHECK(notesOf(ddsWith({{shapeAt, wholeCube}}, 6)).empty());
    CHECK(mentions(notesOf(ddsWith({{redAt, 0xFF00}, {greenAt, 0xFF0000}})), "as this header describes it"));
    CHECK(mentions(notesOf(ddsWith({{formatAt, 4}, {codeAt, 21}})), "as this header describes it"));
    CHECK(mentions(notesOf(ddsWith({{formatSizeAt, 24}})), "another size than 32"));
    CHECK(mentions(notesOf(ddsWith({{shapeAt, 0x0E00}}, 2)), "all six faces"));
    CHECK(mentions(notesOf(ddsWith({{shapeAt, 0x200}}, 6)), "all six faces"));
    CHECK(mentions(notesOf(ddsWith({{12, 2}, {levelsAt, 2}}, 3, 1)), "Direct3D refuses"));
    CHECK(mentions(notesOf(ddsWith({{levelsAt, 3}}, 3, 1)), "shorter than its header says"));
    CHECK(mentions(notesOf(openImage(memorySource({0, 0, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 1, 0, 16, 8, 7, 9}))),
                   "16-bit grey TGA"));
}

TEST_CASE("the depth flag alone makes a volume, where the slices are there") {
    const DdsFilePtr volume = ddsWith({{flagsAt, plainFlags | depthFlag}, {depthAt, 3}}, 3);
    CHECK(volume->surface(2)->readAll().at(0, 0).r == 2);
    CHECK(notesOf(volume).empty());

    const DdsFilePtr flat = ddsWith({{flagsAt, plainFlags | depthFlag}, {depthAt, 3}});
    CHECK(flat->surfaceCount() == 1);
    CHECK(mentions(notesOf(flat), "shorter than its header says"));
    CHECK(mentions(notesOf(ddsWith({{shapeAt, 0x200000}, {depthAt, 3}}, 3)), "only the first slice"));
}

TEST_CASE("surplus mips lie between the faces") {
    const DdsFilePtr cube = ddsWith({{shapeAt, wholeCube}, {levelsAt, 3}}, 18);
    CHECK(cube->levelCount() == 1);
    CHECK(cube->surface(5)->readAll().at(0, 0).r == 15);
    CHECK(notesOf(cube).empty());
}
