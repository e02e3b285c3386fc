#include "core/image/codecs/image_file.h"
#include "core/io/files/save_journal.h"
#include "tests/ui/driver.h"

#include <QAbstractButton>
#include <QLineEdit>
#include <QSpinBox>

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

namespace {

void deleteA(Driver& ui) {
    ui.select("A.TGA");
    ui.trigger(Act::Delete);
}

} // namespace

TEST_CASE("an atlas inside a MEG saves back into it, or out as loose files") {
    Driver ui;
    ui.open(writeSmallMeg(ui.folder));
    ui.select("IN.MTD");
    deleteA(ui);
    ui.trigger(Act::Save);
    CHECK(openStored(locate(ui.folder / "mod/a.meg/data/in.mtd")).archive->entries().size() == 1);

    ui.trigger(Act::Undo);
    ui.willPick(ui.folder / "mod");
    ui.trigger(Act::SaveLoose);
    CHECK(openStored({ui.folder / "mod/DATA/IN.MTD"}).archive->entries().size() == 2);
    CHECK(ui.document().location() == Location{ui.folder / "mod/DATA/IN.MTD"});
}

TEST_CASE("a save takes a number that was typed but not entered, and keeps the entries' ids") {
    Driver ui;
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));
    ui.select("A.TGA");
    const EntryId id = ui.archive().named("A.TGA")->id;
    auto& width = ui.widget<QSpinBox>("Width");
    ui.window.activateWindow();
    width.setFocus();
    waitUntil([&] { return width.hasFocus(); });
    width.findChild<QLineEdit*>()->setText("7");
    ui.trigger(Act::Save);
    CHECK(openStored({ui.folder / "a.mtd"}).archive->named("A.TGA")->size.width == 7);
    CHECK(ui.archive().named("A.TGA")->id == id);
}

TEST_CASE("without its image an atlas still lists, and asks for it") {
    Driver ui;
    writeSmallAtlas(ui.folder / "a.mtd");
    std::filesystem::rename(ui.folder / "a.tga", ui.folder / "far.tga");
    ui.open(ui.folder / "a.mtd");
    CHECK(ui.node("B.TGA"));
    CHECK(mentions(ui.visibleText(), "Where is the atlas image?"));
    ui.willPick(ui.folder / "far.tga");
    ui.trigger(Act::LocateImage);
    CHECK(ui.window.viewer().showsPicture());
}

TEST_CASE("a failed save keeps the edits, and a stale compressed copy is offered a rebuild") {
    Driver ui;
    writeSmallAtlas(ui.folder / "a.mtd");
    saveNew(*packed(".dds", {importOfImage("x.png", Image({4, 4}))}), ui.folder / "aCompressed.dds");
    const auto before = snapshot(ui.folder.path());
    ui.open(ui.folder / "a.mtd");
    deleteA(ui);
    saveStepHook = [](std::string_view step) {
        if (step == "flush")
            fail(ErrorKind::Io, "the disk is full");
    };
    ui.willPress("Rebuild It");
    ui.willPress("Cancel");
    ui.trigger(Act::Save);
    CHECK(mentions(ui.lastDialogText, "a.mtd: the disk is full"));
    CHECK((snapshot(ui.folder.path()) == before));
    CHECK(ui.window.isWindowModified());
    saveStepHook = nullptr;
    ui.willPress("Rebuild It");
    ui.trigger(Act::Save);
    CHECK(ui.archive().entries().size() == 1);
    CHECK(openImage(openFile(ui.folder / "aCompressed.dds"))->size() == Size{64, 32});
}

TEST_CASE("a change by another program is noticed, and the edits can go elsewhere") {
    Driver ui;
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));
    deleteA(ui);
    writeFile(ui.folder / "a.tga", asBytes("theirs"));
    waitUntil([&] { return mentions(ui.visibleText(), "Another program changed or removed a.tga"); });
    ui.willPress("Save As…");
    ui.willPick(ui.folder / "mine.mtd");
    ui.trigger(Act::Save);
    CHECK(asText(readFile(ui.folder / "a.tga")) == "theirs");
    CHECK(pixelsOf(*openStored({ui.folder / "mine.mtd"}).archive, "B.TGA") == noiseImage({10, 10}, 2));
    CHECK(ui.window.windowTitle().startsWith("mine.mtd"));
}
