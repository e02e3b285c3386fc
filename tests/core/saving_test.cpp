#include "core/archive/archive.h"
#include "core/io/files/file_moves.h"
#include "core/io/files/safe_save.h"
#include "core/io/files/save_journal.h"
#include "tests/core/catch.h"
#include "tests/core/child_process.h"

#include <iostream>

using namespace tessera;
using namespace tessera::test;
namespace fs = std::filesystem;

namespace {

using Files = std::map<std::string, Bytes>;

/// A new member of a ZIP is dated by the clock, so two equal saves may differ in that.
Files withoutZipDates(Files files) {
    const std::map<std::string_view, int> dateAfterSignature{{"PK\3\4", 10}, {"PK\1\2", 12}};
    for (auto& [name, bytes] : files)
        for (const auto& [signature, offset] : dateAfterSignature)
            for (auto at = bytes.begin(); name.ends_with(".zip") && bytes.end() - at >= offset + 4; ++at)
                if (std::equal(signature.begin(), signature.end(), at))
                    std::fill_n(at + offset, 4, 0);
    return files;
}

/// A folder with one archive, and a save that changes every file of it.
class Scenario {
public:
    explicit Scenario(const std::string& kind) : kind_(kind) {
        const TempFolder source;
        const std::string suffix =
            kind == "member" || kind == "new pair" || kind == "three files" ? ".mtd" : "." + kind;
        const Imports files = kind == "mega" || kind == "dds"
                                  ? Imports{importOfImage("a.png", noiseImage({128, 128}, 1))}
                                  : twoPictures();
        saveNew(*packed(suffix, files), source / ("a" + suffix));
        name_ = "a" + suffix;
        if (kind == "three files")
            saveNew(*packed(".dds", {importOfImage("a.png", noiseImage({4, 4}, 1))}), source / "aCompressed.dds");
        before = kind == "new pair" ? Files() : withoutZipDates(snapshot(source.path()));
        if (kind == "member") {
            // The directory and its image lie in two MEGs.
            before = {{"a.meg", bytesOf(*packed(".meg", {{"a.mtd", openFile(source / "a.mtd")}})).at("")},
                      {"b.meg", bytesOf(*packed(".meg", {{"a.tga", openFile(source / "a.tga")}})).at("")}};
            name_ = "a.meg/a.mtd";
        }
        reset();
        save();
        after = withoutZipDates(snapshot(folder.path()));
    }

    void reset() const {
        fs::remove_all(folder.path());
        fs::create_directory(folder.path());
        for (const auto& [name, bytes] : before)
            writeFile(folder / name, bytes);
    }

    void save() const {
        Progress progress;
        const Import picture = importOfImage("c.png", noiseImage({8, 8}, 3));
        if (kind_ == "new pair" || kind_ == "dds")
            return saveNew(*packed(suffixOf(name_), {picture}), folder / name_);
        const StoredArchive stored = openStored(locate(folder / name_));
        const ArchivePtr edited = kind_ == "mega" ? stored.archive->as<Paintable>()->painted(picture, {3, 3}, progress)
                                                  : stored.archive->withImports({picture}, {}, progress);
        saveArchive(*edited, stored, stored.location, rebuilding, progress);
    }

    /// What is there after the next open.
    Files reopened() const {
        failureOf([&] { openStored(locate(folder / name_)); });
        return withoutZipDates(snapshot(folder.path()));
    }

    int countSteps() const {
        int steps = 0;
        reset();
        saveStepHook = [&](std::string_view) { ++steps; };
        save();
        saveStepHook = nullptr;
        return steps;
    }

    TempFolder folder;
    Files before;
    Files after;

private:
    std::string kind_;
    std::string name_;
};

const std::vector<std::string> kinds{"mtd", "three files", "new pair", "member", "meg",
                                     "zip", "zbd",         "mtx",      "mega",   "dds"};

} // namespace

TEST_CASE("a failure at any step of any save leaves the files wholly old or wholly new") {
    struct Fault {
        const char* name;
        std::vector<std::string_view> steps;
        int times;
    };
    const std::vector<Fault> faults{{"one error", {"create", "write", "flush", "rename", "remove"}, 1},
                                    {"a full disk", {"create", "write", "flush"}, INT32_MAX},
                                    {"a file held briefly", {"rename"}, 3},
                                    {"a file held for good", {"rename"}, INT32_MAX}};
    int injected = 0;
    for (const std::string& kind : kinds) {
        const Scenario scenario(kind);
        REQUIRE((scenario.before != scenario.after));
        for (int step = scenario.countSteps() - 1; step >= 0; --step) {
            for (const Fault& fault : faults) {
                INFO(kind << ", " << fault.name << " from step " << step);
                scenario.reset();
                int thrown = 0;
                saveStepHook = [&, seen = 0](std::string_view what) mutable {
                    ++seen;
                    if (seen > step && thrown < fault.times && std::ranges::count(fault.steps, what) > 0) {
                        ++thrown;
                        fail(ErrorKind::Io, "injected");
                    }
                };
                const std::string failure = failureOf([&] { scenario.save(); });
                saveStepHook = nullptr;
                injected += thrown > 0 ? 1 : 0;
                REQUIRE((scenario.reopened() == (failure.empty() ? scenario.after : scenario.before)));
                REQUIRE((failure.empty() || (fault.times != 3 && mentions(failure, "tessera-test-"))));
            }
        }
    }
    std::cout << "Saves with injected errors: " << injected << std::endl;
}

TEST_CASE("a save waits for a journal that is held briefly, as by a listing of its folder, but not for another save") {
    const TempFolder folder;
    const Path file = folder / "a.txt";
    const bool isFolderSave = GENERATE(false, true);
    const auto save = [&] {
        Progress progress;
        if (isFolderSave)
            return moveFiles({{.to = file, .content = memorySource(Bytes{1})}}, progress);
        SafeSave one;
        one.stage(file).write(Bytes{1});
        one.commit();
    };
    std::optional<os::File> held(std::in_place, isFolderSave ? folder / movesJournalName : SaveJournal::pathFor(file),
                                 os::File::Mode::OpenOrCreate);
    REQUIRE(held->tryLock());
    saveStepHook = [](std::string_view) {};
    CHECK(mentions(failureOf(save), "another program is saving"));

    saveStepHook = [&, tries = 0](std::string_view) mutable {
        ++tries;
        if (tries == 3)
            held.reset();
    };
    CHECK(failureOf(save).empty());
    saveStepHook = nullptr;
    CHECK((snapshot(folder.path()) == Files{{"a.txt", {1}}}));
}

#ifndef _WIN32
TEST_CASE(
    "a process killed at any step of a save, or of the recovery after it, leaves the files wholly old or wholly new") {
    int kills = 0;
    for (const std::string& kind : kinds) {
        const Scenario scenario(kind);
        for (int step = scenario.countSteps() - 1; step >= 0; --step) {
            for (int recoveryStep = 0, died = 1; died != 0; ++recoveryStep, ++kills) {
                INFO(kind << ", killed at step " << step << " and at step " << recoveryStep << " of recovery");
                REQUIRE(recoveryStep < 100);
                scenario.reset();
                REQUIRE(diesAtStep(step, [&] { scenario.save(); }));
                died = (kind == "mtd" || kind == "new pair") && diesAtStep(recoveryStep, [&] { scenario.reopened(); })
                           ? 1
                           : 0;
                const Files files = scenario.reopened();
                REQUIRE((files == scenario.before || files == scenario.after));
            }
        }
    }
    std::cout << "Saves killed: " << kills << std::endl;
}

TEST_CASE("recovery never overwrites work done since the crash") {
    const Scenario scenario("mtd");
    const Bytes newer{0, 0, 0, 0};
    for (int step = scenario.countSteps() - 1; step >= 0; --step) {
        scenario.reset();
        REQUIRE(diesAtStep(step, [&] { scenario.save(); }));
        writeFile(scenario.folder / "a.mtd", newer);
        CHECK(scenario.reopened().at("a.mtd") == newer);
    }
}

TEST_CASE("a read-only folder or file is reported and left alone") {
    const Scenario scenario(GENERATE("mtd", "member", "zbd"));
    const bool folderIsWritable = GENERATE(false, true);
    scenario.reset();
    for (const auto& [name, bytes] : scenario.before)
        fs::permissions(scenario.folder / name, fs::perms(folderIsWritable ? 0444 : 0666));
    fs::permissions(scenario.folder.path(), fs::perms(folderIsWritable ? 0777 : 0555));
    CHECK(inChildProcess([&] {
              // Root may write anywhere.
              return (geteuid() != 0 || setuid(65534) == 0) &&
                     mentions(failureOf([&] { scenario.save(); }),
                              folderIsWritable ? "read-only" : "Permission denied");
          }) == 0);
    fs::permissions(scenario.folder.path(), fs::perms::owner_all);
    CHECK((snapshot(scenario.folder.path()) == scenario.before));
}

TEST_CASE("saving keeps permissions and writes through links") {
    const Scenario scenario("mtd");
    const TempFolder elsewhere;
    scenario.reset();
    fs::permissions(scenario.folder / "a.mtd", fs::perms(0640));
    fs::rename(scenario.folder / "a.tga", elsewhere / "real.tga");
    fs::create_symlink(elsewhere / "real.tga", scenario.folder / "a.tga");
    scenario.save();
    CHECK(fs::status(scenario.folder / "a.mtd").permissions() == fs::perms(0640));
    CHECK(fs::is_symlink(scenario.folder / "a.tga"));
    CHECK((snapshot(elsewhere.path()) == Files{{"real.tga", scenario.after.at("a.tga")}}));
}
#endif

TEST_CASE("a file that another program changed is never mixed with what was opened") {
    const TempFolder folder;
    Progress progress;
    saveNew(*packed(".mtd", twoPictures()), folder / "a.mtd");
    const StoredArchive careless = openStored({folder / "a.mtd"});
    const StoredArchive careful = openStored({folder / "a.mtd"});
    careful.keepCopies();
    const ArchivePtr edited = careful.archive->renamed(careful.archive->named("A.TGA")->id, "Z.TGA");
    CHECK_FALSE(changedPart(careful.parts));

    Bytes other = readFile(folder / "a.tga");
    other.resize(GENERATE(std::size_t{30}, std::size_t{2066}));
    std::fill(other.begin() + 18, other.end(), 7);
    writeFile(folder / "a.tga", other);
    CHECK(changedPart(careful.parts) == Location{folder / "a.tga"});
    CHECK(mentions(failureOf([&] { pixelsOf(*careless.archive, "A.TGA"); }), "another program changed"));
    CHECK(mentions(failureOf([&] { saveArchive(*edited, careful, careful.location, overwriting, progress); }),
                   "another program changed"));
    CHECK(readFile(folder / "a.tga") == other);

    fs::remove(folder / "a.tga");
    saveArchive(*edited, careful, {folder / "b.mtd"}, {}, progress);
    CHECK(pixelsOf(*openStored({folder / "b.mtd"}).archive, "Z.TGA") == noiseImage({8, 8}, 1));
}

TEST_CASE("two archives open in one MEG save back in turn") {
    const TempFolder folder;
    Progress progress;
    const ByteSourcePtr package = memorySource(bytesOf(*packed(".zbd", twoPictures())).at(""));
    saveNew(*packed(".meg", {{"one.zbd", package}, {"two.zbd", package}}), folder / "a.meg");
    const std::array opened{openStored(locate(folder / "a.meg/one.zbd")), openStored(locate(folder / "a.meg/two.zbd")),
                            openStored(locate(folder / "a.meg/one.zbd"))};
    const auto dropA = [&](const StoredArchive& stored) {
        saveArchive(*stored.archive->without({stored.archive->named("a")->id}, progress), stored, stored.location, {},
                    progress);
    };
    dropA(opened[0]);
    dropA(opened[1]);
    CHECK(mentions(failureOf([&] { dropA(opened[2]); }), "another program changed"));
    for (const char* member : {"a.meg/one.zbd", "a.meg/two.zbd"})
        CHECK(openStored(locate(folder / member)).archive->entries().size() == 1);
}
