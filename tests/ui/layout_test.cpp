#include "tests/ui/mod_driver.h"
#include "ui/browser/tree_view.h"
#include "ui/common/settings.h"

#include <QAccessible>
#include <QLineEdit>
#include <QListWidget>
#include <QPlainTextEdit>
#include <QStringListModel>
#include <QTest>
#include <QToolButton>

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

TEST_CASE("after an edit in a mod with problems, no panel has opened, and the atlas is still fitted") {
    ModDriver ui;
    // What a screen of 1366x768 leaves beside a title bar and a task bar.
    ui.window.resize(1366, 700);
    ui.openMod(ui.submod);
    ui.click("Icons");
    ui.drop({writePng(ui.folder / "i_new.png", noiseImage({2, 2}, 1))});
    REQUIRE(ui.selectedNames() == "I_NEW.TGA");
    CHECK(ui.view().viewport().isFitted());
    CHECK(0.97 * std::min(ui.view().width(), ui.view().height()) >= 540);
    CHECK(ui.view().accessibleDescription().startsWith("I_NEW.TGA, 2 × 2"));
    CHECK_THROWS(ui.widget<QTreeView>("Problems"));

    auto& count = ui.widget<QToolButton>("Count of problems");
    CHECK(count.text() == "3 errors");
    count.click();
    ui.settle();
    CHECK(ui.widget<QTreeView>("Problems").isVisible());
    CHECK(ui.view().viewport().showsEverything());
}

TEST_CASE("with its panels, the window fits a screen of 1366x768 at 150%") {
    ModDriver ui;
    ui.window.resize(900, 460);
    ui.openMod(ui.submod);
    ui.click("Icons");
    ui.trigger(Act::Problems);
    CHECK(ui.window.size() == QSize(900, 460));
    CHECK(ui.window.findChild<TreeView*>()->width() > 180);
}

TEST_CASE("the layout of release 1.2 keeps the places of its panels, without those that had opened by themselves") {
    QMainWindow old;
    old.setCentralWidget(new QWidget);
    for (const auto& [name, area] : {std::pair{"browser", Qt::RightDockWidgetArea},
                                     {"properties", Qt::LeftDockWidgetArea},
                                     {"problems", Qt::BottomDockWidgetArea},
                                     {"history", Qt::BottomDockWidgetArea},
                                     {"commandBar", Qt::TopDockWidgetArea}}) {
        auto* dock = new QDockWidget(&old);
        dock->setObjectName(name);
        old.addDockWidget(area, dock);
    }
    old.show();
    const QByteArray state = old.saveState();
    old.hide();
    Driver ui;
    settings::set(settings::oldLayout, state);
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));
    const auto dock = [&](const char* name) { return ui.window.findChild<QDockWidget*>(name); };
    CHECK(ui.window.dockWidgetArea(dock("browser")) == Qt::RightDockWidgetArea);
    CHECK(ui.window.dockWidgetArea(dock("properties")) == Qt::LeftDockWidgetArea);
    CHECK(ui.window.tabifiedDockWidgets(dock("properties")) == QList{dock("history")});
    CHECK(dock("problems")->isHidden());
}

TEST_CASE("a mod has its name, opens on its overview, and its single folders are one row") {
    ModDriver ui;
    ui.open(ui.submod);
    CHECK(ui.node("Frontier_Plus")->title() == "Frontier Plus");
    CHECK(mentions(ui.visibleText(), "Builds on Frontier, Game."));
    ui.click("XML");
    CHECK(mentions(ui.galleryNames(), "Heroes.xml"));

    ui.open(writePicture(ui.folder / "plain/a/b/c/x.png", noiseImage({4, 4}, 1))
                .parent_path()
                .parent_path()
                .parent_path()
                .parent_path());
    const NodePtr chain = ui.node("c");
    CHECK((chain->title() == "a/b/c" && chain->parent->isTopLevel()));
    writeFile(ui.folder / "plain/a/notes.txt", asBytes("text"));
    ui.lookAtDisk();
    CHECK((ui.node("c") == chain && chain->title() == "b/c"));
    ui.willKeyIn("notes");
    ui.key(Qt::Key_P, Qt::ControlModifier);
    CHECK(ui.widget<QPlainTextEdit>("File content").toPlainText() == "text");
}

TEST_CASE("a long name in the tree keeps what tells it from its neighbours") {
    const QStringListModel names({"I_BUTTON_REBEL_INFANTRY_ELITE_ICON.TGA", "I_BUTTON_REBEL_INFANTRY_PLAIN_ICON.TGA"});
    const QFontMetrics metrics((QFont()));
    const int width = metrics.horizontalAdvance("I_BUTTON_REBEL_I");
    CHECK(TreeView::fittedText(names.index(0), metrics, width).contains("ELITE"));
    CHECK(TreeView::fittedText(names.index(1), metrics, width).contains("PLAIN"));
}

TEST_CASE("the start page lists the installed mods, and makes a submod of one") {
    ModDriver ui;
    settings::set(settings::lastGame, fromPath(ui.game));
    ui.openMod(ui.submod);
    ui.answer([&](QDialog& dialog) {
        ui.widget<QLineEdit>("Name").setText("My Skins");
        const bool isReady = mentions(ui.visibleText(), "This makes");
        if (isReady)
            dialog.accept();
        return isReady;
    });
    ui.trigger(Act::NewSubmod);
    waitUntil([&] { return ui.node("My_Skins") && ui.node("My_Skins", "Heroes.xml"); });
    CHECK(mentions(ui.visibleText(), "Builds on Frontier Plus, Frontier, Game."));
    ui.trigger(Act::Close);
    ui.select("Frontier_Plus");
    ui.trigger(Act::Close);
    auto& installed = ui.widget<QListWidget>("Installed mods");
    waitUntil([&] { return installed.count() == 3; });
    CHECK(installed.item(2)->text() == "My Skins");
}

TEST_CASE("an inherited file is copied into the mod as an edit, and its text is compared by lines") {
    ModDriver ui;
    const auto others = ui.others();
    ui.openMod(ui.submod);
    ui.selectAll({"Frontier_Units.xml", "Hull.dds"});
    ui.trigger(Act::CopyIntoMod);
    const Path copy = ui.submod / "Data/XML/Frontier_Units.xml";
    CHECK_FALSE(isFile(copy));
    ui.trigger(Act::Save);
    Bytes text = readFile(ui.game / "Mods/Frontier/Data/XML/Frontier_Units.xml");
    CHECK(readFile(copy) == text);
    CHECK(readFile(ui.textures / "Hull.dds") == readFile(ui.game / "Mods/Frontier/Data/Art/Textures/Hull.dds"));
    CHECK((ui.others() == others));

    std::ranges::copy(std::string_view("\n<!-- mine -->\n"), std::back_inserter(text));
    writeFile(copy, text);
    ui.lookAtDisk();
    ui.select("Frontier_Units.xml");
    ui.trigger(Act::CompareHidden);
    CHECK(ui.widget<QPlainTextEdit>("Lines that differ").toPlainText().contains("+ <!-- mine -->"));
}

TEST_CASE("Repair mends the selected problems, and no others") {
    ModDriver ui;
    Bytes directory = readFile(ui.textures / "MT_CommandBar.mtd");
    for (const std::size_t record : {0, 1})
        directory.at(4 + 81 * record) = 'i';
    writeFile(ui.textures / "MT_CommandBar.mtd", directory);
    ui.openMod(ui.submod);
    const QModelIndex first = ui.problem("i_BA");
    REQUIRE(ui.problems().model()->rowCount(first.parent()) == 2);
    ui.problems().setCurrentIndex(first);
    ui.trigger(Act::Repair);
    ui.select("MT_CommandBar.mtd");
    CHECK(std::ranges::count_if(ui.archive().entries(), [](const EntryPtr& each) { return each->name[0] == 'i'; }) ==
          1);
    const QModelIndex lost = ui.problem("frigate");
    REQUIRE(lost.isValid());
    CHECK(lost.siblingAtColumn(3).data() == "From Frontier");
    waitUntil([&] { return ui.problem("frigate").siblingAtColumn(3).data(Qt::DecorationRole).isValid(); });
}

TEST_CASE("Save saves all that is edited in the mod, and names what it left elsewhere") {
    ModDriver ui;
    ui.open(writeSmallAtlas(ui.folder / "other.mtd"));
    ui.select("A.TGA");
    ui.trigger(Act::Delete);
    ui.openMod(ui.submod);
    ui.select("Hull.dds");
    ui.trigger(Act::CopyIntoMod);
    ui.select("MT_CommandBar.mtd");
    ui.select("I_BUTTON_ADMIRAL_OLD.TGA");
    ui.trigger(Act::Delete);
    ui.trigger(Act::Save);
    CHECK(isFile(ui.textures / "Hull.dds"));
    CHECK_FALSE(ui.document().isModified());
    CHECK(mentions(ui.statusText(), "Still unsaved: other.mtd."));
}

TEST_CASE("an icon that is far larger than its slot is said to be so, with a way to scale it") {
    Driver ui;
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));
    ui.willPick(writePng(ui.folder / "i_button_big.png", noiseImage({256, 256}, 1)));
    ui.willPress("Scale to fit: 50 × 50");
    ui.willPress("Import");
    ui.trigger(Act::Import);
    CHECK(ui.archive().named("I_BUTTON_BIG.TGA")->size == Size{50, 50});
}

TEST_CASE("a banner is an alert to a screen reader") {
    Driver ui;
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));
    ui.context().warn({"Mind this"});
    CHECK(QAccessible::queryAccessibleInterface(&ui.widget<QFrame>("Note: Mind this."))->role() ==
          QAccessible::AlertMessage);
}

TEST_CASE("on a small screen, the command bar takes no room from the tree") {
    ModDriver ui;
    ui.window.resize(900, 460);
    ui.openMod(ui.submod);
    ui.click("Icons");
    const int width = ui.window.findChild<TreeView*>()->width();
    ui.trigger(Act::CommandBar);
    ui.trigger(Act::Split);
    CHECK(ui.window.findChild<TreeView*>()->width() == width);
}

TEST_CASE("text that is copied into the mod is no problem before it is saved") {
    ModDriver ui;
    ui.openMod(ui.submod);
    ui.select("Frontier_Units.xml");
    ui.trigger(Act::CopyIntoMod);
    CHECK(ui.window.isWindowModified());
    CHECK(!ui.problem("not an archive").isValid());
}
