#include "core/image/codecs/image_file.h"
#include "core/tasks/check.h"
#include "tests/core/catch.h"

using namespace tessera;
using namespace tessera::test;

namespace {

std::string codesFor(const Path& path, bool fix = false) {
    Progress progress;
    std::string codes;
    for (const CheckedFile& file : checkPath({path}, {.fix = fix}, progress))
        for (const Problem& problem : file.problems)
            codes += problem.code + ";";
    return codes;
}

} // namespace

TEST_CASE("content that differs from its suffix is noted, loose, in a MEG and under an atlas") {
    const TempFolder folder;
    const Bytes png = encodeImage(*pictureOf(noiseImage({4, 4}, 1)), Codec::Png);
    writeFile(folder / "a.dds", png);
    writeMeg(folder / "a.meg", {{"a.tga", memorySource(png)}});
    saveNew(*packed(".mtd", twoPictures()), folder / "b.mtd");
    writeFile(folder / "b.tga", encodeImage(*openImage(openFile(folder / "b.tga")), Codec::Bmp));
    writeFile(folder / "c.mtx", bytesOf(*packed(".zbd", twoPictures())).at(""));
    for (const char* name : {"a.dds", "a.meg", "b.mtd", "c.mtx"})
        CHECK(codesFor(folder / name) == "wrong-suffix;");
}

TEST_CASE("bytes after an MTD's records are accepted, reported and kept") {
    const TempFolder folder;
    Progress progress;
    saveNew(*packed(".mtd", twoPictures()), folder / "a.mtd");
    Bytes directory = readFile(folder / "a.mtd");
    appendBytes(directory, asBytes("tail"));
    writeFile(folder / "a.mtd", directory);
    CHECK(codesFor(folder / "a.mtd", true) == "trailing-bytes;");
    const StoredArchive stored = openStored({folder / "a.mtd"});
    saveArchive(*stored.archive->without({stored.archive->named("A")->id}, progress), stored, stored.location, {},
                progress);
    CHECK(asText(readFile(folder / "a.mtd")).substr(4 + 81) == "tail");
}

TEST_CASE("what mech3ax refuses is reported, and stray bytes are mended") {
    const TempFolder folder;
    Progress progress;
    const ArchivePtr package = packed(".zbd", twoPictures());
    const Bytes tidy = bytesOf(*package).at("");
    Bytes slack = tidy;
    if (GENERATE(true, false))
        slack.push_back(0);
    else
        slack[24 + 20] = 'x';
    writeFile(folder / "a.zbd", slack);
    CHECK(codesFor(folder / "a.zbd") == "tool-limit;");
    CHECK(codesFor(folder / "a.zbd", true).empty());
    CHECK(readFile(folder / "a.zbd") == tidy);

    const EntryIds first{package->named("a")->id};
    const ArchivePtr odd =
        package->withProperty(first, "additive", true, progress)->withProperty(first, "clamp_u", true, progress);
    CHECK(mentions(saveArchive(*odd, {}, {folder / "b.zbd"}, {}, progress).warnings.at(0), "a: mech3ax refuses"));
    CHECK(codesFor(folder / "b.zbd") == "tool-limit;");
}

TEST_CASE("an MTX that the game refuses is warned of when it is written and when it is checked") {
    const TempFolder folder;
    Progress progress;
    const ArchivePtr wide = packed(".mtx", {importOfImage("a.png", Image({16385, 1}))});
    for (const ArchivePtr& archive : {wide, wide->without({wide->entries()[0]->id}, progress)}) {
        CHECK(mentions(saveArchive(*archive, {}, {folder / "a.mtx"}, overwriting, progress).warnings.at(0),
                       "the game refuses"));
        CHECK(mentions(codesFor(folder / "a.mtx"), "game-limit;"));
    }
}
