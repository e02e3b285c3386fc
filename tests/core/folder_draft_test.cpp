#include "tests/core/catch.h"
#include "tests/core/child_process.h"
#include "tests/core/folder_support.h"
#include "tests/core/stored_drafts.h"

using namespace tessera;
using namespace tessera::test;

TEST_CASE_METHOD(EditedFolder, "drafts go on after a delete, a change outside, an overwrite and an undo") {
    remove("a.png");
    writeFile(root / "a.png", pngOfSeed(8));
    save(Answer::KeepBoth);
    goTo(0);
    writeDraft();
    restore();
    save();
    CHECK(onDisk() == "a (other version).png=8 a.png=1 b.png=2 sub/c.png=3");
}

TEST_CASE_METHOD(EditedFolder, "a draft whose data is damaged is refused") {
    put("a.png", pngOfSeed(7));
    writeDraft();
    Bytes data = readFile(draft / "0.data");
    data.back() ^= 1;
    writeFile(draft / "0.data", data);
    CHECK(mentions(failureOf([&] { restore(); }), "a.png is damaged"));
}

TEST_CASE_METHOD(EditedFolder, "a folder's draft that release 1.2 wrote is saved as that release saves it") {
    const Path written = filesOfRelease("1.2") / "folder";
    std::filesystem::remove_all(root);
    copyFolder(written / "before", root);
    // Its files have other stamps here, unless the test puts those in.
    const bool knowsStamps = GENERATE(true, false);
    copyDraft(written / "draft", draft, root, [&](Json& index) {
        for (Json& item : index["loose_files"])
            if (const auto stamp = knowsStamps ? os::stampOf(pathAt(item, "file")) : std::nullopt)
                item["before"] = {{"size", stamp->size}, {"modified", stamp->modified}, {"identity", stamp->identity}};
    });
    copyFolder(draft, folder / "left");
    restore();
    CHECK((knowsStamps || saveAsks()));
    save(knowsStamps ? std::nullopt : std::optional(Answer::KeepBoth));
    Files expected = snapshot(written / "journals/done");
    std::erase_if(expected, [](const auto& file) { return mentions(file.first, ".tessera"); });
    if (!knowsStamps)
        expected["one/gone (other version).png"] = readFile(written / "before/one/gone.png");
    CHECK((snapshot(root) == expected));
    if (knowsStamps)
        CHECK_FALSE(peekAtDraft(folder / "left"));
}

#ifndef _WIN32

TEST_CASE("wherever a folder's save is killed, its draft is offered only if the edits are not on disk") {
    int offered = 0;
    int obsolete = 0;
    for (int step = 0, died = 1; died != 0; ++step) {
        INFO("killed at step " << step);
        EditedFolder files;
        files.rename("a.png", "t.png");
        files.rename("b.png", "a.png");
        files.rename("sub/c.png", "b.png");
        files.rename("t.png", "sub/c.png");
        files.writeDraft();
        died = diesAtStep(step, [&] { files.save(); }) ? 1 : 0;
        if (peekAtDraft(files.draft)) {
            ++offered;
            files.restore();
            files.save();
        } else {
            ++obsolete;
        }
        REQUIRE(files.onDisk() == "a.png=2 b.png=3 sub/c.png=1");
    }
    CHECK((offered > 10 && obsolete > 1));
}

#endif
