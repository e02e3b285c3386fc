#include "core/formats/mtd/directory.h"
#include "tests/ui/driver.h"
#include "ui/common/settings.h"

#include <QCheckBox>
#include <QComboBox>
#include <QLineEdit>
#include <QListView>
#include <QSpinBox>
#include <QUndoStack>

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
    ui.trigger(Act::Replace);
    ui.willType("d.tga");
    ui.trigger(Act::Rename);
    CHECK(pixelsOf(ui.archive(), "D.TGA") == noiseImage({5, 5}, 4));
    ui.widget<QCheckBox>("Uses alpha").click();
    ui.settle();
    CHECK(mentions(ui.visibleText(), "Warnings: 1"));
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

    CHECK(ui.document().undoStack().count() == 10);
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

TEST_CASE("a texture package previews the loss of an import") {
    Driver ui;
    saveNew(*packed(".zbd", {importOfImage("a.png", noiseImage({4, 4}, 1))}), ui.folder / "a.zbd");
    ui.open(ui.folder / "a.zbd");
    ui.willPress("Import");
    ui.drop({writePng(ui.folder / "b.png", Image({4, 4}, {4, 0, 0, 255}))});
    CHECK(mentions(ui.lastDialogText, "As stored: alpha none, palette none"));
    Q_EMIT ui.widget<QComboBox>("Palette").textActivated("local");
    ui.trigger(Act::MoveUp);
    CHECK(ui.archive().entries().front()->name == "b");
    CHECK(ui.archive().entries().front()->otherViews().at(0).key == "palette");
}

TEST_CASE("problems lead to their entries, covered ones can be picked, and Repair mends them") {
    Driver ui;
    writeSmallAtlas(ui.folder / "a.mtd");
    mtd::Directory directory = mtd::readDirectory(*openFile(ui.folder / "a.mtd"));
    directory.records[1].setRect({2, 2, 5, 5});
    writeFile(ui.folder / "a.mtd",
              mtd::writeDirectory(directory.layout, {&directory.records.front(), &directory.records.back()}));
    ui.open(ui.folder / "a.mtd");
    auto& list = ui.widget<QListView>("Problems");
    REQUIRE(list.model()->rowCount() == 2);
    Q_EMIT list.activated(list.model()->index(1, 0));
    CHECK(ui.selectedNames() == "B.TGA");
    ui.drag({4, 4}, {4, 4}, Qt::AltModifier);
    CHECK(ui.selectedNames() == "A.TGA");
    ui.trigger(Act::Repair);
    CHECK(list.model()->rowCount() == 0);

    writeFile(ui.folder / "mod/u.xml", asBytes("\n<Icon_Name>gone.tga</Icon_Name>"));
    ui.willPick(ui.folder / "mod");
    ui.trigger(Act::MissingIcons);
    CHECK(list.model()->index(0, 0).data().toString().toStdString() == "u.xml:2: the atlas has no icon gone.tga");
}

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
    CHECK(mentions(ui.visibleText(), "1 added, 0 removed, 0 renamed, 1 changed"));

    ui.willPick(ui.folder / "theirs.mtd");
    ui.willPress("Choose the Base…");
    ui.willPick(ui.folder / "base.mtd");
    ui.willPress("Take Theirs");
    ui.willPress("Merge");
    ui.trigger(Act::Merge);
    CHECK(pixelsOf(ui.archive(), "A.TGA") == noiseImage({3, 3}, 8));
    CHECK(pixelsOf(ui.archive(), "C.TGA") == noiseImage({3, 3}, 9));
}

TEST_CASE("each save in an external editor is one undo step") {
    Driver ui;
    // This "editor" only says which file it was given.
    const std::string script =
        fmt::format("#!/bin/sh\nprintf %s \"$1\" > {0}.part; mv {0}.part {0}\n", toUtf8(ui.folder / "given"));
    writeFile(ui.folder / "editor", asBytes(script));
    std::filesystem::permissions(ui.folder / "editor", std::filesystem::perms::owner_all);
    settings::set(settings::editor, fromPath(ui.folder / "editor"));
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));
    ui.select("B.TGA");
    ui.trigger(Act::EditExternally);
    waitUntil([&] { return std::filesystem::exists(ui.folder / "given"); });
    const Path file = tessera::toPath(asText(readFile(ui.folder / "given")));
    CHECK(std::filesystem::status(file.parent_path().parent_path()).permissions() == std::filesystem::perms::owner_all);

    writePng(file, noiseImage({10, 10}, 5));
    waitUntil([&] { return ui.document().undoStack().count() == 1; });
    ui.trigger(Act::Save);
    std::filesystem::rename(writePng(ui.folder / "swap", noiseImage({20, 4}, 6)), file);
    waitUntil([&] { return ui.document().undoStack().count() == 2; });
    CHECK(pixelsOf(ui.archive(), "B.TGA") == noiseImage({20, 4}, 6));
    ui.trigger(Act::Undo);
    CHECK(pixelsOf(ui.archive(), "B.TGA") == noiseImage({10, 10}, 5));

    ui.trigger(Act::Reload);
    writePng(file, noiseImage({3, 3}, 7));
    waitUntil([&] { return ui.document().undoStack().count() == 1; });
    CHECK(pixelsOf(ui.archive(), "B.TGA") == noiseImage({3, 3}, 7));
}
