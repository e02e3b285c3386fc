#include "core/io/streams/json.h"
#include "core/store/drafts/draft.h"
#include "core/tasks/edit.h"
#include "tests/core/catch.h"
#include "tests/core/game_support.h"
#include "tests/core/stored_drafts.h"

using namespace tessera;
using namespace tessera::test;

TEST_CASE("a draft gives the unsaved edits back, and still notices a changed file") {
    const TempFolder folder;
    Progress progress;
    const std::string suffix = GENERATE(".mtd", ".zbd", ".mtx", ".meg");
    saveNew(*packed(suffix, twoPictures()), folder / ("a" + suffix));
    const StoredArchive stored = openStored({folder / ("a" + suffix)});
    const ArchivePtr edited =
        stored.archive->withImports({importOfImage("c.png", noiseImage({8, 8}, 3))}, {}, progress);
    writeDraft(folder / "draft", {edited}, {stored}, {}, progress);
    CHECK(peekAtDraft(folder / "draft")->location == stored.location);
    CHECK((bytesOf(*readDraft(folder / "draft").archives.at(0).archive) == bytesOf(*edited)));
    CHECK_FALSE(changedPart(readDraft(folder / "draft").archives.at(0).parts));
    writeFile(stored.location.file, Bytes{1});
    CHECK(changedPart(readDraft(folder / "draft").archives.at(0).parts) == stored.location);
}

TEST_CASE("the draft of a large file holds only what changed") {
    const TempFolder folder;
    Progress progress;
    writeSparseMega(folder / "a.mega", 4096);
    const StoredArchive stored = openStored({folder / "a.mega"});
    writeDraft(
        folder / "draft",
        {stored.archive->as<Paintable>()->painted(importOfImage("p.png", noiseImage({9, 9}, 1)), {700, 900}, progress)},
        {stored}, {}, progress);
    CHECK(std::filesystem::file_size(folder / "draft/0.data") < 1 << 20);
    CHECK(readDraft(folder / "draft").archives.at(0).archive->entries()[0]->picture()->read(0, {700, 900, 9, 9}) ==
          noiseImage({9, 9}, 1));
}

TEST_CASE("a draft that release 1.0 wrote gives its edit back, ready to be saved") {
    const Path written = filesOfRelease("1.0");
    const TempFolder folder;
    copyFolder(written / "draft", folder.path());
    CHECK(peekAtDraft(folder.path())->location == Location{"/mod/a.mtd"});
    const auto restored = restoreDrafts({readDraft(folder.path())});
    REQUIRE(restored.size() == 1);
    const OpenFile& file = *restored.front().file;
    CHECK(file.isModified());
    Progress progress;
    saveFile(file.state(), file.disk(), {folder / "a.mtd"}, {}, progress);
    // That release's own save of the same edit.
    for (const char* name : {"a.mtd", "a.tga"})
        CHECK((readFile(folder / name) == readFile(written / "journals/done" / name)));
}

TEST_CASE("a draft that release 1.1 wrote of an edit in a MEG is saved as that release saves it") {
    const Path written = filesOfRelease("1.1");
    const TempFolder folder;
    writeFile(folder / "a.meg", readFile(written / "a.meg"));
    copyDraft(written / "draft", folder / "draft", folder.path());
    const RestoredFile restored = restoreDrafts({readDraft(folder / "draft")}).at(0);
    CHECK(restored.editedFor.isUnknown);
    Progress progress;
    saveFile(restored.file->state(), restored.file->disk(), {folder / "a.meg"}, {}, progress);
    CHECK((readFile(folder / "a.meg") == readFile(written / "saved.meg")));
}

TEST_CASE("a version 1 draft keeps opening") {
    const TempFolder folder;
    Bytes directory(4 + 81);
    directory[0] = 1;
    directory[4] = 'A';
    writeFile(folder / "0.data", directory);
    writeFile(folder / "draft.json", asBytes(R"({"version": 1, "file": "YS5tdGQ=", "member": "", "suffix": ".mtd",
        "files": [{"role": "", "data": "0.data", "pieces": [{"offset": 0, "size": 85}]}],
        "parts": [{"file": "YS5tdGQ=", "member": "", "role": "", "stamp": "1 2 3"}]})"));
    const StoredArchive draft = readDraft(folder.path()).archives.at(0);
    CHECK(draft.location == Location{"a.mtd"});
    CHECK(draft.archive->entries().at(0)->name == "A");
}

TEST_CASE("a draft that release 1.2 wrote comes back with its mod, and is saved as that release saves it") {
    const Path written = filesOfRelease("1.2");
    const TempFolder folder;
    for (const char* name : {"a.mtd", "a.tga"})
        writeFile(folder / name, readFile(written / "manifests/mtd" / name));
    copyDraft(written / "draft", folder / "draft", folder.path());
    const RestoredFile restored = restoreDrafts({readDraft(folder / "draft")}).at(0);
    CHECK(restored.editedFor.mod->top().name == "Mod");
    CHECK(restored.editedFor.mod->all().at(1).isGame());
    Progress progress;
    saveFile(restored.file->state(), restored.file->disk(), {folder / "a.mtd"}, {}, progress);
    for (const char* name : {"a.mtd", "a.tga"})
        CHECK((readFile(folder / name) == readFile(written / "journals/done" / name)));
}

TEST_CASE("a draft holds a member that came from a large container, whatever becomes of that") {
    const TempFolder folder;
    Progress progress;
    writeMeg(folder / "large.meg", {{"FILL.BIN", memorySource(Bytes(65 << 20))}, {"MOVED.TXT", textSource("moved")}});
    writeMeg(folder / "small.meg", {{"A.TXT", textSource("a")}});
    const StoredArchive large = openStored({folder / "large.meg"});
    const StoredArchive small = openStored({folder / "small.meg"});
    const EntryPtr moved = large.archive->named("MOVED.TXT");
    writeDraft(folder / "draft", {small.archive->withImports({importOf(moved, true)}, {}, progress)}, {small}, {},
               progress);
    saveArchive(*large.archive->without({moved->id}, progress), large, large.location, {}, progress);
    CHECK(asText(readDraft(folder / "draft").archives.at(0).archive->named("MOVED.TXT")->bytes()->readAll()) ==
          "moved");
}

TEST_CASE("a submod's draft outlasts an update of its parent's large atlas, which it copies only once") {
    TestInstall game;
    const Path atlas = game.root / (game.base + "Data/Art/Textures/MT_CommandBar.mtd");
    saveNew(*packed(".mtd", twoPictures(), {{"size", "4096x4100"}}), atlas);
    const StoredArchive parents = openStored({atlas});
    const ArchivePtr edited =
        parents.archive->withImports({importOfImage("c.png", noiseImage({8, 8}, 3))}, {}, game.progress);
    const Path draft = game.root / "draft";
    const auto stampOfCopy = [&] {
        writeDraft(draft, {edited}, {parents}, {game.install()->layers()}, game.progress);
        std::vector<os::FileStamp> large;
        for (const os::FolderItem& item : os::listFolder(draft))
            if (os::stampOf(draft / item.name)->size > 1 << 20)
                large.push_back(*os::stampOf(draft / item.name));
        REQUIRE(large.size() == 1);
        return large.front();
    };
    const os::FileStamp first = stampOfCopy();
    CHECK(stampOfCopy() == first);
    game.putAtlas(game.base, {"other"});
    const ArchivePtr restored = readDraft(draft).archives.at(0).archive;
    CHECK(pixelsOf(*restored, "A") == noiseImage({8, 8}, 1));
    CHECK(pixelsOf(*restored, "C") == noiseImage({8, 8}, 3));
}
