#include "tests/core/catch.h"
#include "tests/core/child_process.h"
#include "tests/core/folder_support.h"

using namespace tessera;
using namespace tessera::test;
namespace fs = std::filesystem;

TEST_CASE_METHOD(EditedFolder, "a folder's save stops at another program's file, and then keeps both or only theirs") {
    const std::string name = GENERATE("a", "new");
    put(name + ".png", pngOfSeed(7));
    remove("b.png");
    writeFile(root / (name + ".png"), pngOfSeed(8));
    CHECK(saveAsks());
    const std::string first = name == "a" ? "" : "a.png=1 ";
    if (GENERATE(true, false)) {
        save(Answer::KeepBoth);
        CHECK(onDisk() == fmt::format("{0}{1} (other version).png=8 {1}.png=7 sub/c.png=3", first, name));
    } else {
        save(Answer::No);
        CHECK(onDisk() == fmt::format("{}{}.png=8 sub/c.png=3", first, name));
    }
}

TEST_CASE_METHOD(EditedFolder, "undoing across a repaint does not delete the painted picture") {
    put("a.png", pngOfSeed(7));
    save();
    writeFile(root / "a.png", pngOfSeed(8));
    rename("a.png", "z.png");
    save();
    goTo(0);
    if (GENERATE(false, true)) {
        writeDraft();
        restore();
    }
    CHECK(saveAsks());
    save(Answer::KeepBoth);
    CHECK(onDisk() == "a.png=1 b.png=2 sub/c.png=3 z (other version).png=8");
}

TEST_CASE_METHOD(EditedFolder, "a picture that was renamed here, back outside and here again outlasts the undoing") {
    rename("a.png", "y.png");
    save();
    fs::rename(root / "y.png", root / "a.png");
    rename("a.png", GENERATE("y.png", "z.png"));
    save();
    goTo(0);
    save(GENERATE(Answer::KeepBoth, Answer::No));
    CHECK(onDisk() == "a.png=1 b.png=2 sub/c.png=3");
}

TEST_CASE_METHOD(EditedFolder, "a rename moves the picture that was renamed, and not whatever lies there later") {
    rename("a.png", "z.png");
    writeFile(root / "a.png", pngOfSeed(8));
    CHECK(inView().at("z.png") == pngOfSeed(1));
    CHECK(saveAsks());
    save(Answer::KeepBoth);
    CHECK(onDisk() == "a (other version).png=8 b.png=2 sub/c.png=3 z.png=1");
}

TEST_CASE_METHOD(EditedFolder, "the rename of a file that has been moved away is a question, and no silent copy") {
    rename("sub/c.png", "sub/z.png");
    fs::rename(root / "sub", root / "moved");
    CHECK(saveAsks());
    const bool writesCopy = GENERATE(false, true);
    save(writesCopy ? Answer::KeepBoth : Answer::No);
    CHECK(onDisk() == fmt::format("a.png=1 b.png=2 moved/c.png=3{}", writesCopy ? " sub/z.png=3" : ""));
}

TEST_CASE_METHOD(EditedFolder, "a rename that another program has made too is no question") {
    rename("a.png", "z.png");
    fs::rename(root / "a.png", root / "z.png");
    save();
    CHECK(onDisk() == "b.png=2 sub/c.png=3 z.png=1");
}

TEST_CASE_METHOD(EditedFolder, "the edits of a folder above the game go into the mod that is chosen for them") {
    put("sub/Data/new.png", pngOfSeed(7));
    const Path mod = root.parent_path() / "mod";
    makeFolders(mod);
    const std::vector<Layer> layers{{Layer::Role::Mod, "mod", mod}, {Layer::Role::Game, "game", root / "sub"}};
    planFolderSave(state, {.mod = std::make_shared<ModLayers>(layers)}, progress).writes.commit(progress);
    CHECK(onDisk(mod) == "Data/new.png=7");
    CHECK(onDisk() == "a.png=1 b.png=2 sub/c.png=3");
}

TEST_CASE_METHOD(EditedFolder, "keeping their file where a rename would go leaves the renamed picture on disk") {
    rename("a.png", "z.png");
    const bool isNameReused = GENERATE(false, true);
    if (isNameReused)
        rename("b.png", "a.png");
    writeFile(root / "z.png", pngOfSeed(8));
    save(Answer::No);
    CHECK(onDisk() == (isNameReused ? "a (other version).png=1 a.png=2 sub/c.png=3 z.png=8"
                                    : "a.png=1 b.png=2 sub/c.png=3 z.png=8"));
}

TEST_CASE_METHOD(EditedFolder, "a file is not deleted for a renamed one of which no copy is left") {
    remove("a.png");
    rename("b.png", "a.png");
    // A draft holds a renamed file by its digest alone.
    writeDraft();
    fs::remove(root / "b.png");
    restore();
    CHECK(mentions(failureOf([&] { save(); }), "b.png: another program changed or removed"));
    CHECK(mentions(save(Answer::KeepBoth).warnings.at(0), "a.png is not written"));
    CHECK(onDisk() == "a.png=1 sub/c.png=3");
}

TEST_CASE_METHOD(EditedFolder, "a repaint that keeps size and date is seen, and a new date alone is no change") {
    const auto tga = [](unsigned seed) { return encodeImage(*pictureOf(noiseImage({4, 4}, seed)), Codec::Tga); };
    writeFile(root / "t.tga", tga(1));
    remove("t.tga");
    if (GENERATE(false, true)) {
        repaintUnnoticed(root / "t.tga", tga(2));
        CHECK(saveAsks());
    } else {
        fs::last_write_time(root / "t.tga", fs::file_time_type::clock::now() + std::chrono::hours(1));
        save();
        CHECK_FALSE(isFile(root / "t.tga"));
    }
}

TEST_CASE_METHOD(EditedFolder, "a file that changes between the plan and its commit stops the save") {
    remove("a.png");
    FolderPlan plan = planFolderSave(state, {}, progress);
    repaintUnnoticed(root / "a.png", pngOfSeed(8));
    CHECK(mentions(failureOf([&] { plan.writes.commit(progress); }), "another program changed"));
    CHECK(onDisk() == "a.png=8 b.png=2 sub/c.png=3");
}

TEST_CASE_METHOD(EditedFolder, "the edits of a folder that was moved are saved where it is now") {
    rename("a.png", "z.png");
    put("b.png", pngOfSeed(7));
    remove("sub/c.png");
    writeDraft();
    fs::rename(root, folder / "moved");
    if (GENERATE(false, true))
        restore();
    CHECK(mentions(failureOf([&] { save(); }), "moved or removed"));
    planFolderSave(state, {.target = Location{folder / "moved"}}, progress).writes.commit(progress);
    CHECK(onDisk(folder / "moved") == "b.png=7 z.png=1");
    CHECK_FALSE(somethingIsAt(root));
}

TEST_CASE_METHOD(EditedFolder, "another folder takes only the new and changed pictures, and asks about its own") {
    rename("a.png", "z.png");
    put("b.png", pngOfSeed(7));
    writeFile(folder / "other/b.png", pngOfSeed(8));
    Intent intent{.target = Location{folder / "other"}};
    const auto saveThere = [&] { planFolderSave(state, intent, progress).writes.commit(progress); };
    CHECK(mentions(failureOf(saveThere), "exists already"));
    intent.answers.give(Question::Kind::Exists, Answer::Yes);
    saveThere();
    CHECK(onDisk(folder / "other") == "b.png=7 z.png=1");
    CHECK(onDisk() == "a.png=1 b.png=2 sub/c.png=3");
}

#ifndef _WIN32

TEST_CASE_METHOD(EditedFolder, "a link is written through, and undo brings its file back") {
    const Path target = GENERATE(false, true) ? root / "a.png" : folder / "outside.png";
    writeFile(target, pngOfSeed(1));
    fs::create_symlink(target, root / "link.png");
    put("link.png", pngOfSeed(7));
    save();
    CHECK(fs::is_symlink(root / "link.png"));
    CHECK(readFile(target) == pngOfSeed(7));
    goTo(0);
    save();
    CHECK(fs::is_symlink(root / "link.png"));
    CHECK(readFile(target) == pngOfSeed(1));
}

TEST_CASE_METHOD(EditedFolder, "replacing a link does not overwrite the picture that takes its target's name") {
    fs::create_symlink("a.png", root / "link.png");
    const bool isReplacedFirst = GENERATE(true, false);
    if (isReplacedFirst)
        put("link.png", pngOfSeed(7));
    rename("a.png", "z.png");
    rename("b.png", "a.png");
    if (!isReplacedFirst)
        put("link.png", pngOfSeed(7));
    const Files shown = inView();
    save();
    CHECK((snapshot(root) == shown));
    CHECK(onDisk() == fmt::format("a.png=2 link.png=7 sub/c.png=3 z.png={}", isReplacedFirst ? 7 : 1));
    goTo(0);
    save();
    CHECK(onDisk() == "a.png=1 b.png=2 link.png=1 sub/c.png=3");
    CHECK(fs::read_symlink(root / "link.png") == "a.png");
}

TEST_CASE_METHOD(EditedFolder, "undoing a saved delete brings back a link as a link, and a file with its permissions") {
    fs::create_symlink("sub/c.png", root / "link.png");
    fs::permissions(root / "a.png", fs::perms(0640));
    remove("a.png");
    remove("link.png");
    save();
    goTo(0);
    if (GENERATE(false, true)) {
        writeDraft();
        restore();
    }
    save();
    CHECK(fs::read_symlink(root / "link.png") == "sub/c.png");
    CHECK(fs::status(root / "a.png").permissions() == fs::perms(0640));
    CHECK(onDisk() == "a.png=1 b.png=2 link.png=3 sub/c.png=3");
}

TEST_CASE_METHOD(EditedFolder, "a link that is renamed into another folder still shows its picture") {
    fs::create_symlink("a.png", root / "link.png");
    rename("link.png", "sub/link.png");
    CHECK(mentions(save().warnings.at(0), "becomes a file of its own"));
    CHECK(onDisk() == "a.png=1 b.png=2 sub/c.png=3 sub/link.png=1");
}

TEST_CASE_METHOD(EditedFolder, "a read-only top folder does not block a save into two of its subfolders") {
    writeFile(root / "other/d.png", pngOfSeed(4));
    rename("other/d.png", "sub/d.png");
    rename("sub/c.png", "other/c.png");
    for (const char* name : {"sub", "other", "sub/c.png", "other/d.png"})
        fs::permissions(root / name, fs::perms::all);
    fs::permissions(folder.path(), fs::perms(0755));
    fs::permissions(root, fs::perms(0555));
    // Root may write anywhere.
    CHECK(inChildProcess([&] { return (geteuid() != 0 || setuid(65534) == 0) && !save().written.empty(); }) == 0);
    fs::permissions(root, fs::perms::owner_all);
    CHECK(onDisk() == "a.png=1 b.png=2 other/c.png=3 sub/d.png=4");
}

#endif
