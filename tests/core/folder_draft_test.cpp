#include "tests/core/catch.h"
#include "tests/core/child_process.h"
#include "tests/core/folder_support.h"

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
