#include "core/formats/mtd/directory.h"
#include "tests/ui/driver.h"

#include <QCheckBox>
#include <QComboBox>
#include <QLineEdit>
#include <QListWidget>
#include <QPushButton>
#include <QSpinBox>
#include <QTreeView>
#include <QTreeWidget>

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

TEST_CASE("every kind of atlas edit is one undo step, and undoing them all restores the bytes") {
    Driver ui;
    ui.open(writeSmallAtlas(ui.folder / "work/a.mtd"));
    const auto before = snapshot(ui.folder / "work");
    CHECK_FALSE(ui.window.isWindowModified());

    writePng(ui.folder / "sprites/c.png", noiseImage({4, 4}, 3));
    ui.drop({ui.folder / "sprites"});
    CHECK(ui.selectedNames() == "C.TGA");
    CHECK(ui.window.isWindowModified());
    ui.willPick(writePng(ui.folder / "other.png", noiseImage({5, 5}, 4)));
    ui.willPress("Import");
    ui.trigger(Act::Replace);
    CHECK(mentions(ui.lastDialogText, "Now: 4 × 4\nNew: 5 × 5"));
    ui.willType("d.tga");
    ui.trigger(Act::Rename);
    CHECK(pixelsOf(ui.archive(), "D.TGA") == noiseImage({5, 5}, 4));
    ui.widget<QCheckBox>("Uses alpha").click();
    ui.settle();
    CHECK(ui.panel<QTreeView>("Problems").model()->index(0, 0).data() ==
          "Transparent sprites without the alpha flag (1)");
    ui.trigger(Act::Delete);

    ui.trigger(Act::MoveTool);
    ui.drag({15, 5}, {10, 5});
    CHECK(ui.archive().named("B.TGA")->position == Point{13, 1});
    ui.drag({15, 5}, {35, 15});
    ui.press(Qt::Key_Left);
    CHECK(ui.archive().named("B.TGA")->position == Point{32, 11});
    CHECK(pixelsOf(ui.archive(), "B.TGA") == noiseImage({10, 10}, 2));

    ui.trigger(Act::RectangleTool);
    ui.widget<QSpinBox>("Width").setValue(8);
    ui.settle();
    ui.willType("drawn");
    ui.drag({50, 3}, {55, 6});
    CHECK(ui.archive().named("B.TGA")->rect() == Rect{32, 11, 8, 10});
    CHECK(ui.archive().named("DRAWN.TGA")->rect() == Rect{50, 3, 6, 4});
    ui.willPress("Repack");
    ui.trigger(Act::Repack);
    CHECK(mentions(ui.lastDialogText, "Now: 64 × 32, 15.2% occupied"));
    CHECK(mentions(ui.lastDialogText, "Repacked: 32 × 16, 60.9% occupied"));
    ui.trigger(Act::Save);
    CHECK_FALSE(ui.window.isWindowModified());
    CHECK((snapshot(ui.folder / "work") != before));

    CHECK(ui.editCount() == 10);
    for (int step = 0; step < 10; ++step)
        ui.trigger(Act::Undo);
    ui.trigger(Act::Save);
    CHECK((snapshot(ui.folder / "work") == before));
}

TEST_CASE("a new atlas takes pasted entries of another format, and closing asks to save it") {
    Driver ui;
    saveNew(*packed(".mtx", {importOfImage("t.png", noiseImage({9, 9}, 1))}), ui.folder / "a.mtx");
    ui.open(ui.folder / "a.mtx");
    ui.select("tile_00000");
    ui.trigger(Act::Copy);
    ui.trigger(Act::NewAtlas);
    ui.trigger(Act::Paste);
    ui.willPress("Cancel");
    ui.trigger(Act::Close);
    REQUIRE(ui.node("TILE_00000.TGA"));
    ui.willPress("Save");
    ui.willPick(ui.folder / "new.mtd");
    ui.trigger(Act::Close);
    CHECK_FALSE(ui.node("TILE_00000.TGA"));
    CHECK(pixelsOf(*openStored({ui.folder / "new.tga"}).archive, "TILE_00000.TGA") == noiseImage({9, 9}, 1));
}

TEST_CASE("problems lead to their entries, covered ones can be picked, and Repair mends them") {
    Driver ui;
    writeSmallAtlas(ui.folder / "a.mtd");
    mtd::Directory directory = mtd::readDirectory(*openFile(ui.folder / "a.mtd"));
    directory.records[1].setRect({2, 2, 5, 5});
    writeFile(ui.folder / "a.mtd",
              mtd::writeDirectory(directory.layout, {&directory.records.front(), &directory.records.back()}));
    ui.open(ui.folder / "a.mtd");
    auto& list = ui.panel<QTreeView>("Problems");
    const QModelIndex overlaps = list.model()->index(0, 0);
    REQUIRE(list.model()->rowCount(overlaps) == 2);
    Q_EMIT list.clicked(list.model()->index(1, 0, overlaps));
    CHECK(ui.selectedNames() == "B.TGA");
    ui.drag({4, 4}, {4, 4}, Qt::AltModifier);
    CHECK(ui.selectedNames() == "A.TGA");
    ui.trigger(Act::Repair);
    CHECK(list.model()->rowCount() == 0);

    writeFile(ui.folder / "mod/u.xml", asBytes("\n<Icon_Name>gone.tga</Icon_Name>"));
    ui.willPick(ui.folder / "mod");
    ui.trigger(Act::MissingIcons);
    const QModelIndex missing = list.model()->index(0, 0, list.model()->index(0, 0));
    CHECK(missing.data().toString().toStdString() == "gone.tga");
    CHECK(list.model()->index(0, 2, missing).data().toString().startsWith("u.xml:2"));
}

TEST_CASE("many entries are renamed by a pattern, with a preview that refuses clashes") {
    Driver ui;
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));
    ui.trigger(Act::SelectAll);
    ui.answer([&](QDialog& dialog) {
        ui.widget<QLineEdit>("Become").setText("SAME.TGA");
        CHECK(mentions(ui.visibleText(), "Names that two entries would have: 2"));
        ui.widget<QLineEdit>("Become").setText("NEW_*");
        CHECK(ui.widget<QTreeWidget>("Preview").topLevelItem(1)->text(1) == "NEW_B.TGA");
        dialog.accept();
        return true;
    });
    ui.trigger(Act::Rename);
    CHECK(pixelsOf(ui.archive(), "NEW_A.TGA") == noiseImage({10, 10}, 1));
    CHECK(ui.editCount() == 1);
}

TEST_CASE("Delete leaves the rows that the filter hides") {
    Driver ui;
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));
    ui.selectAll({"A.TGA", "B.TGA"});
    ui.filter("b.tga");
    ui.trigger(Act::Delete);
    REQUIRE(ui.archive().entries().size() == 1);
    CHECK(ui.archive().entries().front()->name == "A.TGA");
}

TEST_CASE("History names what each step touched, and a run of nudges is one step") {
    Driver ui;
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));

    ui.select("B.TGA");
    ui.trigger(Act::MoveTool);
    for (int nudge = 0; nudge < 3; ++nudge)
        ui.press(Qt::Key_Right);
    ui.select("A.TGA");
    ui.trigger(Act::Delete);
    CHECK(ui.widget<QListWidget>("History").visibleRegion().isEmpty());
    auto& history = ui.panel<QListWidget>("History");
    REQUIRE(history.count() == 3);
    CHECK(history.item(1)->text().toStdString() == "Move B.TGA");
    CHECK(history.item(2)->text().toStdString() == "Delete A.TGA");
    CHECK(ui.archive().named("B.TGA")->position == Point{16, 1});
    history.setCurrentRow(0);
    ui.settle();
    CHECK(ui.archive().named("B.TGA")->position == Point{13, 1});
}

TEST_CASE("a repack offers sizes to pick, and keeps the selection in sight") {
    Driver ui;
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));
    ui.select("B.TGA");
    ui.trigger(Act::MoveTool);
    ui.drag({15, 5}, {50, 22});
    ui.view().changeViewport([](Viewport& viewport) {
        viewport.zoomTo(40, viewport.centre());
        viewport.centreOn({53, 23});
    });
    ui.answer([&](QDialog& dialog) {
        auto& sizes = ui.widget<QComboBox>("Atlas size");
        CHECK(sizes.findText("64 × 64") > 0);
        sizes.setCurrentIndex(sizes.findText("64 × 64"));
        dialog.accept();
        return true;
    });
    ui.trigger(Act::Repack);
    CHECK(ui.view().viewport().picture() == Size{64, 64});
    CHECK(ui.view().viewport().visible().contains(ui.archive().named("B.TGA")->rect()));
}
