#include "tests/ui/driver.h"

#include <QAbstractButton>
#include <QLabel>
#include <QLineEdit>
#include <QListView>
#include <QPlainTextEdit>
#include <QTest>
#include <QTextDocumentFragment>
#include <QTreeView>

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

TEST_CASE("a folder opens lazily, one filter reaches into everything, and a broken file stops nothing") {
    Driver ui;
    writeSmallMeg(ui.folder);
    writeFile(ui.folder / "mod/sub/broken.zbd", asBytes("no"));
    ui.open(ui.folder / "mod");
    CHECK_FALSE(ui.node("a.meg")->isOpen());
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
