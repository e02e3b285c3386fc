#include "tests/ui/driver.h"

#include <QListWidget>
#include <QPushButton>

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

TEST_CASE("comparing lists the differences, and a merge waits for every conflict") {
    Driver ui;
    Progress progress;
    const ArchivePtr base = openStored({writeSmallAtlas(ui.folder / "base.mtd")}).archive;
    saveNew(*base->withImports({importOfImage("a.png", noiseImage({3, 3}, 7))}, {}, progress), ui.folder / "ours.mtd");
    saveNew(*base->withImports(
                {importOfImage("a.png", noiseImage({3, 3}, 8)), importOfImage("c.png", noiseImage({3, 3}, 9))}, {},
                progress),
            ui.folder / "theirs.mtd");
    ui.open(ui.folder / "ours.mtd");
    ui.willPick(ui.folder / "theirs.mtd");
    ui.trigger(Act::CompareFile);
    CHECK(mentions(ui.visibleText(), "1 only in the other, 0 only here, 0 named otherwise, 1 different"));
    ui.widget<QListWidget>("Differences").setCurrentRow(1, QItemSelectionModel::ClearAndSelect);
    for (QPushButton* button : ui.window.findChildren<QPushButton*>())
        if (button->text() == "Take from the Other")
            button->click();
    ui.settle();
    CHECK(pixelsOf(ui.archive(), "C.TGA") == noiseImage({3, 3}, 9));
    ui.trigger(Act::Undo);

    ui.willPick(ui.folder / "theirs.mtd");
    ui.willPress("Choose the Base…");
    ui.willPick(ui.folder / "base.mtd");
    ui.willPress("Take Theirs");
    ui.willPress("Merge");
    ui.trigger(Act::Merge);
    CHECK(mentions(ui.lastDialogText, "Changes that merge cleanly: 1. Conflicts: 1."));
    CHECK(pixelsOf(ui.archive(), "A.TGA") == noiseImage({3, 3}, 8));
    CHECK(pixelsOf(ui.archive(), "C.TGA") == noiseImage({3, 3}, 9));
}
