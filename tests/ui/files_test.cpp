#include "core/image/codecs/image_file.h"
#include "core/io/save_journal.h"
#include "tests/ui/driver.h"

#include <QAbstractButton>
#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QListView>
#include <QPlainTextEdit>
#include <QSpinBox>
#include <QTest>
#include <QTextDocumentFragment>
#include <QTreeView>

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

namespace {

void deleteA(Driver& ui) {
    ui.select("A.TGA");
    ui.trigger(Act::Delete);
}

} // namespace

TEST_CASE("a folder opens lazily, one filter reaches into everything, and a broken file stops nothing") {
    Driver ui;
    writeSmallMeg(ui.folder);
    writeFile(ui.folder / "mod/sub/broken.zbd", asBytes("no"));
    ui.open(ui.folder / "mod");
    CHECK_FALSE(ui.node("a.meg")->document);
    ui.widget<QLineEdit>("Filter").setText("b.tg");
    ui.settle();
    const QAbstractItemModel& grid = *ui.widget<QListView>("Thumbnails").model();
    REQUIRE(grid.rowCount() == 1);
    CHECK(grid.index(0, 0).data().toString() == "B.TGA");
    CHECK(ui.node("broken.zbd")->failure.contains("truncated"));

    for (const auto& [name, text] : {std::pair{"a.txt", "hé"}, {"a.bin", "00000000  00 00 FF"}}) {
        ui.willType(name);
        ui.trigger(Act::GoToEntry);
        CHECK(ui.widget<QPlainTextEdit>("File content").toPlainText().startsWith(text));
    }
}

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

TEST_CASE("an export builds back into an archive of another format") {
    Driver ui;
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));
    ui.select("B.TGA");
    ui.willPress("Export…");
    ui.willPick(ui.folder / "b.png");
    ui.trigger(Act::Export);
    CHECK(openImage(openFile(ui.folder / "b.png"))->readAll() == noiseImage({10, 10}, 2));

    std::filesystem::create_directory(ui.folder / "all");
    ui.willPress("Export…");
    ui.willPick(ui.folder / "all");
    ui.trigger(Act::ExportAll);
    ui.answer([&](QDialog& dialog) {
        dialog.findChild<QLineEdit*>()->setText(fromPath(ui.folder / "all"));
        auto* format = dialog.findChild<QComboBox*>();
        format->setCurrentIndex(format->findText(".mtx", Qt::MatchContains));
        dialog.accept();
        return true;
    });
    ui.trigger(Act::Build);
    CHECK(ui.document().name() == "all.mtx");
    CHECK(pixelsOf(ui.archive(), "tile_00001") == noiseImage({10, 10}, 2));
}

TEST_CASE("markup in a name stays text, and every control has a name") {
    Driver ui;
    const QString name = "<B>X&AMP;<IMG SRC=X>";
    saveNew(*packed(".mtd", {importOfImage(name.toStdString() + ".png", Image({2, 2}))}), ui.folder / "<i>.mtd");
    ui.open(ui.folder / "<i>.mtd");
    ui.select(name + ".TGA");
    CHECK(mentions(ui.visibleText(), name.toStdString()));
    for (const QLabel* label : ui.window.findChildren<QLabel*>())
        CHECK((!label->text().contains('<') || label->textFormat() == Qt::PlainText));
    const QString tip = ui.widget<QTreeView>("Archives and entries").currentIndex().data(Qt::ToolTipRole).toString();
    CHECK(QTextDocumentFragment::fromHtml(tip).toPlainText().startsWith(name));

    for (const QWidget* widget : ui.window.findChildren<QWidget*>()) {
        const auto* button = qobject_cast<const QAbstractButton*>(widget);
        INFO(widget->metaObject()->className());
        if (widget->isVisible() && (widget->focusPolicy() & Qt::TabFocus) && !widget->focusProxy())
            CHECK((!widget->accessibleName().isEmpty() || (button && !button->text().isEmpty())));
    }
}

TEST_CASE("typing a name into the tree finds it, and switches no channel off") {
    Driver ui;
    saveNew(*packed(".mtd", {importOfImage("i_art.png", Image({2, 2})), importOfImage("i_bar.png", Image({2, 2}))}),
            ui.folder / "a.mtd");
    ui.open(ui.folder / "a.mtd");
    auto& tree = ui.widget<QTreeView>("Archives and entries");
    ui.window.activateWindow();
    tree.setFocus();
    waitUntil([&] { return tree.hasFocus(); });
    for (const char letter : {'i', '_', 'b'})
        QTest::keyClick(ui.window.windowHandle(), letter);
    CHECK(ui.selectedNames() == "I_BAR.TGA");
    CHECK(ui.view().look().channels == allChannels);
    // No name begins with this one.
    QTest::keyClick(ui.window.windowHandle(), 'r');
    CHECK(ui.view().look().channels == allChannels);
}
