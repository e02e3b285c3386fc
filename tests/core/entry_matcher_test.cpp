#include "core/archive/changes.h"
#include "core/archive/pack_source.h"
#include "core/tasks/choosing.h"
#include "core/tasks/export.h"
#include "core/tasks/source_reader.h"
#include "tests/core/catch.h"
#include "tests/core/texture_kinds.h"

#include <random>
#include <set>

using namespace tessera;
using namespace tessera::test;

namespace {

ArchivePtr megOf(const std::vector<std::string>& names) {
    Imports files;
    for (const std::string& name : names)
        files.push_back({name, textSource(name)});
    return packed(".meg", files);
}

std::string namesIn(Entries entries) {
    std::vector<std::string> names = namesOf(entries);
    std::ranges::sort(names);
    return fmt::format("{}", fmt::join(names, " "));
}

/// Stems that collide once exported, hold dots, or cannot be file names.
std::string awkwardName(std::mt19937& random, const std::string& suffix) {
    const auto oneOf = [&](std::initializer_list<const char*> words) {
        return std::string(words.begin()[random() % words.size()]);
    };
    const std::string stem =
        oneOf({"A", "A-1", "A.V2", "A.PNG", "CON", "A:B", "A_B", "A?", ".A", "A.", "MANIFEST", "A.BAK"});
    if (suffix == ".meg")
        return oneOf({"", "D\\", "D\\E\\", "A\\"}) + stem + oneOf({".TGA", ".DDS", ".PNG", ".BMP"});
    return suffix == ".mtd" ? stem + oneOf({".TGA", ".TGA", ".PNG", ""})
                            : (random() % 2 == 0 ? stem : foldCase(stem)) + oneOf({"", ".tif", ".png"});
}

ArchivePtr randomArchive(std::mt19937& random, const std::string& suffix) {
    PackSource source;
    std::set<std::string> taken;
    for (int i = 0; i < 10; ++i) {
        Import import = importOfImage(fmt::format("tile_{:05}.png", source.files.size()), noiseImage({4, 4}, random()));
        if (suffix != ".mtx")
            import.entryName = awkwardName(random, suffix);
        if (suffix == ".meg" && suffixOf(*import.entryName) == ".dds" && random() % 2 == 0) {
            const Shape shape = std::array{Shape::Cube, Shape::Array, Shape::Volume}[random() % 3];
            import = {.fileName = "faces.dds",
                      .bytes = memorySource(randomDdsBytes(byDxgi(71), {8, 8}, 2, shape)),
                      .entryName = import.entryName};
        }
        if (taken.insert(foldCase(import.entryName.value_or(import.fileName))).second)
            source.files.push_back(std::move(import));
    }
    Progress progress;
    return formatOfSuffix("a" + suffix)
        ->pack(source, suffix == ".mtx" ? Options{{"mtx-layout", "v2"}} : Options(), progress);
}

/// Each face and slice.
std::map<std::string, std::vector<Image>> picturesOf(const Archive& archive) {
    std::map<std::string, std::vector<Image>> pictures;
    for (const EntryPtr& entry : archive.entries()) {
        const TileSourcePtr picture = entry->picture();
        const auto* file = dynamic_cast<const ImageFile*>(picture.get());
        for (int i = 0; i < (file ? file->surfaceCount() : 1); ++i)
            pictures[entry->name].push_back(surfaceOf(picture, i)->readAll());
    }
    CHECK(pictures.size() == archive.entries().size());
    return pictures;
}

} // namespace

TEST_CASE("whatever an export wrote, add and pack put back, with every name and pixel") {
    const std::string suffix = GENERATE(".mtd", ".meg", ".zbd", ".mtx");
    const auto codec = GENERATE(std::optional<Codec>(), Codec::Png, Codec::Tga, Codec::Bmp, Codec::Dds);
    for (unsigned seed = 0; seed < 12; ++seed) {
        std::mt19937 random(seed);
        const ArchivePtr archive = randomArchive(random, suffix);
        INFO(suffix << " as " << (codec ? codecName(*codec) : "usual") << ", seed " << seed << ": "
                    << namesIn(archive->entries()));
        const TempFolder folder;
        Progress progress;
        const ExportResult exported =
            exportToFolder(*archive, {}, folder.path(), {.codec = codec, .convertsFiles = codec.has_value()}, progress);
        REQUIRE(exported.failures.empty());
        Imports files;
        for (const Path& file : exported.files)
            if (file.filename() != "manifest.json")
                files.push_back({relativeName(file, folder.path()), openFile(file)});
        if (archive->format().holdsFiles())
            followManifests(files, archive->format());
        CHECK((picturesOf(*archive->withImports(files, {}, progress)) == picturesOf(*archive)));
        CHECK((picturesOf(*archive->format().pack(readPackSource(folder.path(), progress), {}, progress)) ==
               picturesOf(*archive)));
    }
}

TEST_CASE("add takes an exported cube map with its faces, and only an edited face changes") {
    const ArchivePtr meg =
        packed(".meg", {{"sky.dds", memorySource(randomDdsBytes(byDxgi(28), {8, 8}, 1, Shape::Cube))}});
    const TempFolder folder;
    Progress progress;
    exportToFolder(*meg, {}, folder.path(), {.codec = Codec::Png, .convertsFiles = true}, progress);
    const Image edited = noiseImage({8, 8}, 5);
    writeFile(folder / "SKY.face-nx.png", encodeImage(*pictureOf(edited), Codec::Png));
    Imports files = importsFrom({folder.path()}, progress);
    std::erase_if(files, isOurManifest);
    followManifests(files, meg->format());
    auto expected = picturesOf(*meg);
    expected.at("SKY.DDS")[1] = edited;
    CHECK((picturesOf(*meg->withImports(files, {}, progress)) == expected));
}

TEST_CASE("a pattern reaches a member by its file name, which a change does only where nothing has that path") {
    const ArchivePtr meg = megOf({"UNITS.XML", "A/UNITS.XML", "A/B.XML", "C/B.XML", "C/D.XML"});
    CHECK(namesIn(entriesToRead(*meg, {"units*"})) == "A\\UNITS.XML UNITS.XML");
    const Chosen chosen = entriesToChange(*meg, {"units*"});
    CHECK(namesIn(chosen.entries) == "UNITS.XML");
    CHECK(mentions(chosen.warnings.at(0), "A\\UNITS.XML"));
    CHECK(namesIn(entriesToChange(*meg, {"b*", "d.xml"}).entries) == "A\\B.XML C\\B.XML C\\D.XML");
    CHECK(mentions(failureOf([&] { entriesToChange(*meg, {"b.xml"}); }), "A\\B.XML"));
    const ArchivePtr renamed = meg->renamed(newNamesOf(renamingsOf(entriesToChange(*meg, {"b*"}).entries, "b*", "e*")));
    CHECK(namesIn(entriesToRead(*renamed, {"e*"})) == "A\\E.XML C\\E.XML");
}

TEST_CASE("a rename keeps a dot inside a name, can swap two, and makes no nonsense") {
    const ArchivePtr atlas = packed(".mtd", twoPictures());
    const auto renamed = [&](const std::string& from, const std::string& to) {
        return namesIn(
            atlas->renamed(newNamesOf(renamingsOf(entriesToChange(*atlas, {from}).entries, from, to)))->entries());
    };
    CHECK(renamed("a", "v1.5") == "B.TGA V1.5.TGA");
    CHECK(renamed("*", "v1.5_*") == "V1.5_A.TGA V1.5_B.TGA");
    CHECK(renamed("*.T*", "*.X*") == "A.XGA B.XGA");
    for (const char* blank : {".tga", " "})
        CHECK(mentions(failureOf([&] { renamed("a", blank); }), "without a name"));
    CHECK(mentions(failureOf([&] { renamed("a*", "*"); }), "without a name"));
    CHECK(mentions(failureOf([&] { renamed("a", "new*"); }), "cannot hold"));
    const ArchivePtr swapped = atlas->renamed({{atlas->named("A")->id, "B.TGA"}, {atlas->named("B")->id, "A.TGA"}});
    CHECK(pixelsOf(*swapped, "A.TGA") == pixelsOf(*atlas, "B.TGA"));
}
