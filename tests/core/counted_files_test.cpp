#include "core/archive/counted_files.h"
#include "core/image/codecs/image_file.h"
#include "tests/core/catch.h"

using namespace tessera;
using namespace tessera::test;

namespace {

/// All of them hold a PNG, whatever their names say.
Imports folderOf(const std::vector<std::string>& names) {
    const ByteSourcePtr png = memorySource(encodeImage(*pictureOf(noiseImage({2, 2}, 1)), Codec::Png));
    Imports files;
    for (const std::string& name : names)
        files.push_back({.fileName = name, .bytes = png, .isFromFolder = true});
    return files;
}

std::string fileNamesOf(const Imports& files) {
    std::string names;
    for (const Import& file : files)
        names += (names.empty() ? "" : " ") + file.fileName;
    return names;
}

} // namespace

TEST_CASE("of a folder, an archive of files takes all but the backups that are not wanted") {
    Imports files = folderOf({"a.png", "a.png.bak", "b.xml.bak2", "notes", "wanted.old"});
    const std::vector<std::string> warnings =
        keepCountedFiles(files, Takes::AnyFiles, [](const Import& file) { return file.fileName == "wanted.old"; });
    CHECK(fileNamesOf(files) == "a.png notes wanted.old");
    CHECK(warnings == std::vector<std::string>{"left out as backups: a.png.bak and b.xml.bak2"});
}

TEST_CASE("of a folder, an archive of pictures takes those with a picture's suffix, and names what looks meant") {
    Imports files = folderOf({"a.png", "a.png.bak", "icon", "named", "atlas.tga"});
    files[3].isFromFolder = false;
    files.push_back({.fileName = "atlas.mtd", .bytes = memorySource(Bytes(4)), .isFromFolder = true});
    const std::vector<std::string> warnings = keepOnlyPictures(files);
    CHECK(fileNamesOf(files) == "a.png named");
    REQUIRE(warnings.size() == 2);
    CHECK(mentions(warnings[0], "left out icon:"));
    CHECK(mentions(warnings[1], "left out atlas.tga:"));
}
