#include "tests/ui/mod_driver.h"

#include <QAbstractItemModelTester>
#include <QAction>
#include <QListWidget>
#include <QSignalSpy>

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

namespace {

/// A folder with a.mtd and b.mtd, where A.TGA was deleted from the first, and then B.TGA from the second.
void editTwoFiles(Driver& ui) {
    for (const char* name : {"mod/a.mtd", "mod/b.mtd"})
        writeSmallAtlas(ui.folder / name);
    ui.open(ui.folder / "mod");
    for (const auto& [file, row] : {std::pair{"a.mtd", 0}, {"b.mtd", 1}}) {
        ui.select(file);
        ui.context().selection.set(ui.node(file)->children[row]);
        ui.trigger(Act::Delete);
    }
}

void renameSelected(Driver& ui, const QString& name) {
    ui.willType(name);
    ui.trigger(Act::Rename);
}

} // namespace

TEST_CASE("all under one top-level row shares one history, and undo shows what it took back") {
    Driver ui;
    editTwoFiles(ui);
    ui.open(writeSmallAtlas(ui.folder / "apart.mtd"));
    CHECK(ui.window.isWindowModified());
    CHECK_FALSE(ui.window.commands()[Act::Undo]->isEnabled());

    ui.select("mod");
    CHECK(ui.window.commands()[Act::Undo]->text() == "&Undo Delete B.TGA");
    ui.trigger(Act::Undo);
    CHECK((ui.selectedNames() == "B.TGA" && ui.document().name() == "b.mtd"));
    ui.trigger(Act::Undo);
    CHECK((ui.selectedNames() == "A.TGA" && ui.document().name() == "a.mtd"));
    CHECK_FALSE(ui.window.isWindowModified());
    CHECK(ui.window.commands()[Act::Redo]->text() == "&Redo Delete A.TGA");

    // A new edit of one file ends what could be redone in the other.
    renameSelected(ui, "c.tga");
    CHECK_FALSE(ui.window.commands()[Act::Redo]->isEnabled());
    CHECK(ui.panel<QListWidget>("History").count() == 2);
}

TEST_CASE("undo takes back an edit that is still running in another file") {
    Driver ui;
    editTwoFiles(ui);
    ui.context().selection.set(ui.node("a.mtd")->children.front());
    ui.holdJobs();
    ui.start(Act::Delete);
    ui.context().selection.set(ui.node("b.mtd"));
    ui.start(Act::Undo);
    ui.releaseJobs();
    CHECK(ui.node("a.mtd")->children.size() == 1);
    CHECK(ui.node("b.mtd")->children.size() == 1);
}

TEST_CASE("undo cancels an import whose files are being read, and leaves the edit before it") {
    Driver ui;
    editTwoFiles(ui);
    ui.holdJobs();
    ui.willPick(writePng(ui.folder / "c.png", noiseImage({3, 3}, 1)));
    ui.start(Act::Import);
    ui.start(Act::Undo);
    ui.releaseJobs();
    CHECK(ui.node("b.mtd")->children.size() == 1);
    CHECK_FALSE(ui.node("C.TGA"));
}

TEST_CASE("History rows that are clicked during a save lead to the last of them") {
    Driver ui;
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));
    ui.select("A.TGA");
    for (int step = 1; step <= 6; ++step)
        renameSelected(ui, QString("N%1.TGA").arg(step));
    ui.holdJobs();
    ui.start(Act::Save);
    for (const int row : {5, 4, 3})
        ui.panel<QListWidget>("History").setCurrentRow(row);
    ui.releaseJobs();
    CHECK(ui.node("N3.TGA"));
    CHECK(ui.panel<QListWidget>("History").currentRow() == 3);
}

TEST_CASE("an edit that is made while Quit or Close is saving is asked about") {
    const Act closing = GENERATE(Act::Quit, Act::Close);
    Driver ui;
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));
    ui.select("A.TGA");
    renameSelected(ui, "C.TGA");
    ui.holdJobs();
    ui.willPress("Save");
    ui.start(closing);
    waitUntil([&] { return ui.heldJobs() > 0; });
    ui.start(Act::Delete);
    ui.willPress("Save");
    ui.releaseJobs();
    ui.settle();
    CHECK((closing == Act::Quit ? !ui.window.isVisible() : !ui.node("a.mtd")));
    CHECK(namesOf(openStored({ui.folder / "a.mtd"}).archive->entries()) == std::vector<std::string>{"B.TGA"});
}

TEST_CASE("edits and undo insert and remove rows, and reset neither the tree nor the gallery") {
    Driver ui;
    ui.open(writeSmallMeg(ui.folder));
    ui.click("All files");
    QAbstractItemModel* tree = ui.widget<QTreeView>("Archives and entries").model();
    QAbstractItemModel* gallery = ui.widget<QListView>("Thumbnails").model();
    const QAbstractItemModelTester treeRules(tree, QAbstractItemModelTester::FailureReportingMode::Fatal);
    const QSignalSpy treeResets(tree, &QAbstractItemModel::modelReset);
    const QSignalSpy galleryResets(gallery, &QAbstractItemModel::modelReset);
    const QSignalSpy removals(tree, &QAbstractItemModel::rowsRemoved);
    const QSignalSpy insertions(tree, &QAbstractItemModel::rowsInserted);

    ui.context().selection.move({ui.node("A.BIN")}, ui.node("A.BIN"));
    ui.trigger(Act::Delete);
    CHECK(ui.galleryNames() == "IN.MTD IN.TGA A.TXT");
    ui.trigger(Act::Undo);
    CHECK((removals.size() == 1 && insertions.size() == 1));
    renameSelected(ui, "DATA/Z.BIN");
    CHECK(ui.node("Z.BIN")->parent->label == "DATA");
    CHECK(ui.selectedNames() == "DATA\\Z.BIN");
    CHECK((treeResets.isEmpty() && galleryResets.isEmpty()));
}

TEST_CASE("taking a removal from a comparison warns of a sprite in use, as Delete does") {
    ModDriver ui;
    ui.open(ui.submod);
    ui.select("MT_CommandBar.mtd");
    ui.willPick(ui.game / "Mods/Frontier/Data/Art/Textures/MT_CommandBar.mtd");
    ui.trigger(Act::CompareFile);
    ui.widget<QListWidget>("Differences").selectAll();
    ui.willPressEnter();
    ui.click("Take from the Other");
    CHECK(mentions(ui.lastDialogText, "I_BUTTON_ADMIRAL.TGA is used by Heroes.xml:4"));
    CHECK(ui.editCount() == 0);
    ui.willPress("Delete Anyway");
    ui.click("Take from the Other");
    CHECK_FALSE(ui.node("I_BUTTON_ADMIRAL.TGA"));
}
