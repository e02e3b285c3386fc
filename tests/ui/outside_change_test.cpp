#include "tests/ui/driver.h"

#include <QAction>

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

namespace {

void touch(const Path& file) {
    std::filesystem::last_write_time(file, std::filesystem::last_write_time(file) + std::chrono::hours(1));
}

/// As another program would.
void putSprite(const Path& atlas, const std::string& name, unsigned seed) {
    const StoredArchive stored = openStored(locate(atlas));
    Progress progress;
    saveArchive(*stored.archive->withImports({importOfImage(name, noiseImage({4, 4}, seed))}, {}, progress), stored,
                stored.location, {}, progress);
}

std::string spritesOf(const Path& atlas) {
    std::vector<std::string> names = namesOf(openStored(locate(atlas)).archive->entries());
    std::ranges::sort(names);
    return fmt::format("{}", fmt::join(names, " "));
}

/// With A.TGA deleted, in a loose atlas or in one inside a MEG.
Path openAndEdit(Driver& ui, bool isMember) {
    Path atlas = isMember ? writeSmallMeg(ui.folder) / "DATA/IN.MTD" : writeSmallAtlas(ui.folder / "mod/a.mtd");
    ui.open(atlas);
    ui.select("A.TGA");
    ui.trigger(Act::Delete);
    return atlas;
}

} // namespace

TEST_CASE("a file that only got a new time has not changed: after an edit, after a save, and after a crash") {
    const TempFolder folder;
    const Path atlas = writeSmallAtlas(folder / "a.mtd");
    const auto touchBoth = [&] { std::ranges::for_each(std::array{atlas, folder / "a.tga"}, touch); };
    auto ui = std::make_unique<Driver>();
    ui->open(atlas);
    ui->select("A.TGA");
    touchBoth();
    ui->trigger(Act::Delete);
    touchBoth();
    ui->lookAtDisk();
    CHECK_FALSE(mentions(ui->visibleText(), "Another program"));
    ui->trigger(Act::Save);
    CHECK(spritesOf(atlas) == "B.TGA");

    touchBoth();
    ui->trigger(Act::Undo);
    crashAndRestore(ui);
    touchBoth();
    ui->trigger(Act::Save);
    CHECK(spritesOf(atlas) == "A.TGA B.TGA");
}

TEST_CASE("a file without edits follows the disk") {
    Driver ui;
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));
    ui.select("B.TGA");
    putSprite(ui.folder / "a.mtd", "c.png", 3);
    ui.lookAtDisk();
    CHECK(ui.node("C.TGA"));
    CHECK(ui.selectedNames() == "B.TGA");
    CHECK_FALSE(mentions(ui.visibleText(), "Another program"));
}

TEST_CASE("after another program's change, the edits can be merged, saved over it, or dropped") {
    Driver ui;
    const bool isMember = GENERATE(false, true);
    const Path atlas = openAndEdit(ui, isMember);
    putSprite(atlas, "c.png", 3);

    SECTION("merged by a save") {
        ui.willPressEnter();
        ui.trigger(Act::Save);
        CHECK(spritesOf(atlas) == "B.TGA C.TGA");
    }
    SECTION("merged from the banner") {
        ui.lookAtDisk();
        ui.click("Merge");
        CHECK_FALSE(mentions(ui.visibleText(), "Another program"));
        CHECK(spritesOf(atlas) == "A.TGA B.TGA C.TGA");
        ui.trigger(Act::Save);
        CHECK(spritesOf(atlas) == "B.TGA C.TGA");
    }
    SECTION("merged, with a conflict") {
        putSprite(atlas, "a.png", 4);
        for (const char* answer : {"Merge", "Take Theirs", "Merge"})
            ui.willPress(answer);
        ui.trigger(Act::Save);
        CHECK(pixelsOf(*openStored(locate(atlas)).archive, "A.TGA") == noiseImage({4, 4}, 4));
    }
    SECTION("overwritten") {
        ui.willPress("Overwrite");
        ui.trigger(Act::Save);
        CHECK(spritesOf(atlas) == "B.TGA");
        CHECK(spritesOf(ui.folder / (isMember ? "mod/a (other version).meg/DATA/IN.MTD"
                                              : "mod/a (other version).mtd")) == "A.TGA B.TGA C.TGA");
    }
    SECTION("reloaded") {
        ui.willPress("Reload");
        ui.trigger(Act::Save);
        CHECK((ui.node("A.TGA") && ui.node("C.TGA")));
    }
    CHECK_FALSE(ui.window.isWindowModified());
}

TEST_CASE("a merge after a crash asks about a sprite that may have been deleted here") {
    const TempFolder folder;
    const Path atlas = writeSmallAtlas(folder / "a.mtd");
    auto ui = std::make_unique<Driver>();
    ui->open(atlas);
    ui->select("A.TGA");
    ui->trigger(Act::Delete);
    putSprite(atlas, "c.png", 3);
    crashAndRestore(ui);
    for (const char* answer : {"Merge", "Keep Ours", "Take Theirs", "Merge"})
        ui->willPress(answer);
    ui->trigger(Act::Save);
    CHECK(spritesOf(atlas) == "B.TGA C.TGA");
}

TEST_CASE("a merge after a crash asks about a sprite that the other program may have deleted") {
    const TempFolder folder;
    const Path atlas = writeSmallAtlas(folder / "a.mtd");
    auto ui = std::make_unique<Driver>();
    ui->open(atlas);
    ui->select("A.TGA");
    ui->trigger(Act::Delete);
    putSprite(atlas, "c.png", 3);
    const StoredArchive stored = openStored(locate(atlas));
    Progress progress;
    saveArchive(*stored.archive->without(idsOf({stored.archive->named("A"), stored.archive->named("B")}), progress),
                stored, stored.location, {}, progress);
    crashAndRestore(ui);
    for (const char* answer : {"Merge", "Take Theirs", "Take Theirs", "Merge"})
        ui->willPress(answer);
    ui->trigger(Act::Save);
    CHECK(spritesOf(atlas) == "C.TGA");
}

TEST_CASE("edits outlast the removal of their file, and a version that cannot be merged") {
    Driver ui;
    const Path atlas = openAndEdit(ui, false);
    ui.open(writeSmallAtlas(ui.folder / "next.mtd"));
    ui.select("next.mtd", "A.TGA");
    ui.trigger(Act::Delete);
    if (GENERATE(false, true)) {
        std::filesystem::remove_all(ui.folder / "mod");
        ui.willPress("Save It Again");
    } else {
        writeFile(atlas, asBytes("no atlas"));
        ui.willPress("Merge");
        ui.willPress("Overwrite");
    }

    ui.trigger(Act::SaveAll);
    CHECK(spritesOf(ui.folder / "next.mtd") == "B.TGA");
    CHECK(pixelsOf(*openStored({atlas}).archive, "B.TGA") == noiseImage({10, 10}, 2));
    CHECK(spritesOf(atlas) == "B.TGA");
}

TEST_CASE("rename, save, undo, rename and another program's image still leave Save As") {
    Driver ui;
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));
    ui.select("A.TGA");
    ui.willType("first.tga");
    ui.trigger(Act::Rename);
    ui.trigger(Act::Save);
    ui.trigger(Act::Undo);
    ui.willType("second.tga");
    ui.trigger(Act::Rename);
    writeFile(ui.folder / "a.tga", asBytes("theirs"));
    ui.willPick(ui.folder / "mine.mtd");
    ui.trigger(Act::SaveAs);
    CHECK(pixelsOf(*openStored({ui.folder / "mine.mtd"}).archive, "SECOND.TGA") == noiseImage({10, 10}, 1));
}

TEST_CASE("the window holds no file open between its jobs") {
    Driver ui;
    writePng(ui.folder / "mod/p.png", noiseImage({600, 600}, 1));
    writeSmallAtlas(ui.folder / "mod/b.mtd");
    ui.open(writeSmallMeg(ui.folder).parent_path());
    for (const char* label : {"p.png", "a.meg", "IN.MTD", "b.mtd", "A.TGA"})
        ui.select(label);
    ui.trigger(Act::Delete);
    ui.trigger(Act::SaveAll);
    for (const auto& descriptor : std::filesystem::directory_iterator("/proc/self/fd")) {
        std::error_code ignored;
        CHECK_FALSE(mentions(toUtf8(std::filesystem::read_symlink(descriptor, ignored)), toUtf8(ui.folder / "mod")));
    }
}

TEST_CASE("a merge with an atlas whose image was deleted says so, and Overwrite still saves") {
    Driver ui;
    const Path atlas = openAndEdit(ui, false);
    std::filesystem::remove(ui.folder / "mod/a.tga");
    ui.willPress("Merge");
    ui.willPress("Overwrite");
    ui.trigger(Act::Save);
    CHECK(mentions(ui.lastDialogText, "cannot be merged"));
    CHECK(pixelsOf(*openStored({atlas}).archive, "B.TGA") == noiseImage({10, 10}, 2));
}
