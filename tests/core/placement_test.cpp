#include "core/image/codecs/image_file.h"
#include "tests/core/catch.h"

using namespace tessera;
using namespace tessera::test;

namespace {

/// An atlas of A.TGA and B.TGA, in parts to spread over MEGs.
struct Spread {
    void put(const std::string& meg, const std::vector<std::string>& roles) const {
        std::map<std::string, ByteSourcePtr> members;
        for (const std::string& role : roles)
            members["data/bar" + (role.empty() ? ".mtd" : role)] = parts.at(role);
        writeMeg(folder / meg, members);
    }

    SaveReport removeA(const std::string& meg, const std::optional<Location>& image = {}, const Intent& options = {}) {
        const StoredArchive stored = openStored(locate(folder / meg / "data/bar.mtd"), image);
        return saveArchive(*stored.archive->without({stored.archive->named("A")->id}, progress), stored,
                           stored.location, options, progress);
    }

    Error refusalOf(const std::string& meg) {
        const auto before = snapshot(folder.path());
        try {
            removeA(meg);
        } catch (const Error& error) {
            CHECK((snapshot(folder.path()) == before));
            return error;
        }
        throw std::logic_error("the save went through");
    }

    TempFolder folder;
    Progress progress;
    std::map<std::string, ByteSourcePtr> parts = sourcesOf(*packed(".mtd", twoPictures()));
};

} // namespace

TEST_CASE("an image in the one sibling that holds it is saved there, and both files are named") {
    Spread game;
    game.put("Config.meg", {""});
    game.put("Textures.meg", {".tga"});
    const SaveReport report = game.removeA("Config.meg");
    REQUIRE(report.written.size() == 2);
    CHECK(report.written[0].file.filename() == "Config.meg");
    CHECK(report.written[1].file.filename() == "Textures.meg");
}

TEST_CASE("with two candidates for the image, the save is refused until one is named") {
    Spread game;
    game.put("Config.meg", {""});
    game.put("Textures.meg", {".tga"});
    game.put("Textures - Copy.meg", {".tga"});
    const StoredArchive stored = openStored(locate(game.folder / "Config.meg/data/bar.mtd"));
    CHECK(stored.part(".tga")->location.file.filename() == "Textures.meg");
    CHECK(stored.placeProblems().at(0).code == "ambiguous-image");

    const Error refusal = game.refusalOf("Config.meg");
    CHECK(mentions(refusal.what(), "Textures - Copy.meg"));
    CHECK(refusal.questions.at(0).kind == Question::Kind::WhichImage);
    CHECK(refusal.questions.at(0).candidates.size() == 2);

    const Bytes backup = readFile(game.folder / "Textures - Copy.meg");
    if (GENERATE(true, false))
        game.removeA("Config.meg", locate(game.folder / "Textures.meg/data/bar.tga"));
    else
        game.removeA("Config.meg", {}, {.imageContainer = game.folder / "Textures.meg"});
    CHECK((readFile(game.folder / "Textures - Copy.meg") == backup));
    CHECK((readFile(game.folder / "Textures.meg") != backup));
}

TEST_CASE("an image that another directory depends on is not changed") {
    Spread game;
    game.put("Config.meg", {""});
    if (GENERATE(true, false)) {
        game.put("Mine.meg", {""});
        game.put("Textures.meg", {".tga"});
    } else {
        game.put("Mine.meg", {"", ".tga"});
    }
    CHECK(mentions(game.refusalOf("Mine.meg").what(), "Config.meg"));
}

TEST_CASE("an atlas takes its own image before a neighbour's, whatever their suffixes") {
    Spread game;
    game.put("Base.meg", {"", ".tga"});
    game.parts[".dds"] = memorySource(encodeImage(*pictureOf(Image({32, 32}, {1, 2, 3, 4})), Codec::Dds));
    game.put("Mod.meg", {"", ".dds"});
    CHECK(pixelsOf(*openStored(locate(game.folder / "Mod.meg/data/bar.mtd")).archive, "A") ==
          Image({8, 8}, {1, 2, 3, 4}));
}

TEST_CASE("an image that two directories could own opens as an image") {
    Spread game;
    game.put("Config.meg", {""});
    game.put("Textures.meg", {".tga"});
    const Location image = locate(game.folder / "Textures.meg/data/bar.tga");
    CHECK(openStored(image).location.file.filename() == "Config.meg");
    game.put("A backup.meg", {""});
    CHECK(openStored(image).archive->format().isPicture());
}

TEST_CASE("a named image is converted to what its new name says") {
    Spread game;
    const ImageFilePtr sheet = openImage(game.parts[".tga"]);
    const std::string suffix = GENERATE(".png", ".dds");
    writeFile(game.folder / "a.mtd", game.parts[""]->readAll());
    writeFile(game.folder / ("art" + suffix), encodeImage(*sheet, *codecOfSuffix("x" + suffix)));
    const StoredArchive stored = openStored({game.folder / "a.mtd"}, Location{game.folder / ("art" + suffix)});
    const Location image =
        saveArchive(*stored.archive, stored, {game.folder / "c.mtd"}, {}, game.progress).written.at(1);
    CHECK(openImage(openFile(image.file))->codec() == codecOfSuffix(image.fileName()));
    CHECK(pixelsOf(*openStored({game.folder / "c.mtd"}).archive, "B") == noiseImage({8, 8}, 2));
}

TEST_CASE("saving onto a hard link of the original leaves the original") {
    Spread game;
    saveNew(*packed(".zbd", twoPictures()), game.folder / "a.zbd");
    std::filesystem::create_hard_link(game.folder / "a.zbd", game.folder / "b.zbd");
    const StoredArchive stored = openStored({game.folder / "a.zbd"});
    saveArchive(*stored.archive->without({stored.archive->named("a")->id}, game.progress), stored,
                {game.folder / "b.zbd"}, overwriting, game.progress);
    CHECK(openStored({game.folder / "a.zbd"}).archive->entries().size() == 2);
    CHECK(openStored({game.folder / "b.zbd"}).archive->entries().size() == 1);
}

TEST_CASE("a Remastered sprite that moves is warned of, when it is saved loose") {
    Spread game;
    Bytes directory;
    append<std::uint32_t>(directory, 0xFFFFFFFE, 1, 4, 'A', 1, 1, 8, 8, 0, 0, 8, 8);
    directory.push_back(1);
    writeFile(game.folder / "a.mtd", directory);
    writeFile(game.folder / "a.tga", game.parts[".tga"]->readAll());
    const auto warningsAfter = [&](Size size) {
        const StoredArchive stored = openStored({game.folder / "a.mtd"});
        return saveArchive(
                   *stored.archive->withImports({importOfImage("a.png", noiseImage(size, 5))}, {}, game.progress),
                   stored, stored.location, {}, game.progress)
            .warnings;
    };
    CHECK(warningsAfter({8, 8}).empty());
    CHECK(mentions(warningsAfter({9, 9}).at(0), "ignore a loose MTD"));

    // The window's way: the member is edited first, and only its save makes it loose.
    writeMeg(game.folder / "bar.meg",
             {{"bar.mtd", openFile(game.folder / "a.mtd")}, {"bar.tga", openFile(game.folder / "a.tga")}});
    const StoredArchive member = openStored({game.folder / "bar.meg", "BAR.MTD"});
    const ArchivePtr grown =
        member.archive->withImports({importOfImage("a.png", noiseImage({20, 20}, 1))}, {}, game.progress);
    const SavedFile saved = saveFile({grown}, {member}, {game.folder / "loose.mtd"}, {}, game.progress);
    CHECK(mentions(saved.report.warnings.at(0), "ignore a loose MTD"));
}
