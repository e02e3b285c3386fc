#include "core/io/streams/json.h"
#include "core/store/drafts/draft.h"
#include "tests/core/catch.h"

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
    const Path written = toPath(__FILE__).parent_path().parent_path() / "release-1.0";
    const TempFolder folder;
    for (const auto& [name, bytes] : snapshot(written / "draft"))
        writeFile(folder / name, bytes);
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
    const Path written = toPath(__FILE__).parent_path().parent_path() / "release-1.1";
    const TempFolder folder;
    for (const auto& [name, bytes] : snapshot(written))
        writeFile(folder / name, bytes);
    // The draft names its MEG by a full path.
    std::string index(asText(readFile(folder / "draft/draft.json")));
    const std::string oldPath = toBase64(asBytes("/mod/a.meg"));
    for (std::size_t at = index.find(oldPath); at != std::string::npos; at = index.find(oldPath))
        index.replace(at, oldPath.size(), toBase64(asBytes(toUtf8(folder / "a.meg"))));
    writeFile(folder / "draft/draft.json", asBytes(index));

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
