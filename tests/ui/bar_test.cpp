#include "core/image/codecs/image_file.h"
#include "tests/ui/mod_driver.h"
#include "ui/bar/bar_view.h"
#include "ui/export/entry_mime.h"

#include <QApplication>
#include <QCheckBox>
#include <QComboBox>
#include <QDialog>
#include <QDockWidget>
#include <QLineEdit>
#include <QMenu>
#include <QPlainTextEdit>
#include <QTest>
#include <QTextBlock>

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

namespace {

constexpr Rgba magenta{255, 0, 255, 255};

/// The sample submod, whose bar is its parent's.
struct BarDriver : ModDriver {
    void show(const QString& sprite) {
        openMod(submod);
        select("MT_CommandBar.mtd");
        select(sprite);
        key(Qt::Key_F9);
    }

    BarView& bar() const { return widget<BarView>("Command bar"); }
    QComboBox& box(const QString& name) const { return widget<QComboBox>(name); }

    const game::BarScene::Piece& piece(const std::string& component) const {
        const auto& pieces = bar().scene()->pieces;
        const auto found = std::ranges::find(pieces, component, &game::BarScene::Piece::component);
        REQUIRE(found != pieces.end());
        return *found;
    }
    Rgba colourOf(const std::string& component) const {
        const Rect area = piece(component).area;
        return bar().scene()->picture->read(0, {area.x + area.width / 2, area.y + area.height / 2, 1, 1}).at(0, 0);
    }
    Rgba dashboardColour() const { return bar().scene()->picture->read(0, {20, 1060, 1, 1}).at(0, 0); }
    QPoint pointOf(const std::string& component) const {
        return bar().viewport().toDevice(bar().areaOf(piece(component))).center();
    }
    std::string marked() const { return bar().markedPiece() ? bar().markedPiece()->component : ""; }
    void choose(const QString& name, Qt::Key arrow) {
        QTest::keyClick(&box(name), arrow);
        settle();
    }
};

} // namespace

TEST_CASE("the bar shows selected sprites in its slots, and a button's sprite in its state", "[bar]") {
    BarDriver ui;
    ui.show("I_BUTTON_SCOUT.TGA");
    CHECK(ui.piece("s_select_00").sprites.at(0).name == "I_BUTTON_SCOUT.TGA");
    CHECK(ui.marked().empty());
    ui.selectAll({"I_BAR_HEALTH.TGA", "I_BUTTON_BOMBER.TGA", "I_BUTTON_SCOUT.TGA", "I_ORDER_MOVE.TGA"});
    CHECK(ui.piece("s_select_01").sprites.at(0).name == "I_BUTTON_SCOUT.TGA");
    CHECK(ui.marked() == "b_move");

    ui.select("I_ORDER_OFF.TGA");
    CHECK(ui.marked() == "b_attack");
    CHECK(ui.box("State of the buttons").currentText() == "Disabled");
    ui.select("I_BUTTON_SCOUT.TGA");
    CHECK(ui.box("State of the buttons").currentText() == "At rest");

    const Rgba blue = ui.dashboardColour();
    ui.choose("Variant", Qt::Key_Down);
    CHECK((blue.b > blue.r && ui.dashboardColour().r > ui.dashboardColour().b));
    ui.choose("Shell", Qt::Key_Down);
    CHECK(ui.piece("b_Create_00").isStaged);
    ui.box("Screen size").lineEdit()->selectAll();
    QTest::keyClicks(&ui.box("Screen size"), "800x600\r");
    ui.settle();

    ui.willPick(ui.folder / "bar.png");
    ui.click("Export the Bar…");
    const Image exported = openImage(memorySource(readFile(ui.folder / "bar.png")))->readAll();
    CHECK(exported.size() == Size{800, 600});
    CHECK(exported == ui.bar().scene()->picture->readAll());
}

TEST_CASE("the bar's pieces lead to their sprites and their XML, by mouse and by key", "[bar]") {
    BarDriver ui;
    ui.show("I_BUTTON_SCOUT.TGA");
    QTest::mouseClick(&ui.bar(), Qt::LeftButton, {}, ui.pointOf("b_attack"));
    ui.settle();
    CHECK(ui.selectedNames() == "I_ORDER_ATTACK.TGA");
    CHECK(ui.piece("s_select_00").isStaged);
    CHECK(ui.bar().overlay().places().entries.at(0)->name == "b_attack: i_order_attack.tga and i_order_pad.tga");
    ui.bar().setFocus();
    ui.key(Qt::Key_Right);
    CHECK(ui.selectedNames() == "I_ORDER_MOVE.TGA");
    ui.key(Qt::Key_Return);
    const auto* source = ui.window.findChild<QDialog*>();
    REQUIRE(source);
    CHECK(source->findChild<QPlainTextEdit*>()->textCursor().block().text().contains("i_order_move.tga"));
}

TEST_CASE("the bar's menu offers each sprite of the marked piece", "[bar]") {
    BarDriver ui;
    ui.show("I_ORDER_ATTACK.TGA");
    QStringList choices;
    QTimer::singleShot(0, [&] {
        auto* menu = qobject_cast<QMenu*>(QApplication::activePopupWidget());
        for (QAction* action : menu->actions()) {
            choices << action->text();
            if (action->text() == "Select i_order_pad.tga")
                action->trigger();
        }
        menu->close();
    });
    Q_EMIT ui.bar().customContextMenuRequested(ui.pointOf("b_attack"));
    ui.settle();
    CHECK(choices.join('|').toStdString() ==
          "Select i_order_pad.tga|Select i_order_attack.tga|Show the &XML Line||&Export the Bar…|&Copy the Bar");
    CHECK(ui.selectedNames() == "I_ORDER_PAD.TGA");
}

TEST_CASE("the bar takes its turn in the centre, or shares it on request, and fills its space", "[bar]") {
    BarDriver ui;
    ui.show("I_BUTTON_SCOUT.TGA");
    CHECK_FALSE(ui.view().isVisible());
    const Viewport& viewport = ui.bar().viewport();
    CHECK(viewport.scale() * viewport.picture().width > 0.9 * ui.window.centre().width());
    ui.trigger(Act::Split);
    CHECK((ui.view().isVisible() && ui.bar().isVisible()));
    ui.key(Qt::Key_F9);
    CHECK((ui.view().isVisible() && ui.gallery().isVisible()));
    ui.trigger(Act::Split);
    ui.key(Qt::Key_F9);
    ui.select("Hull.dds");
    CHECK_THROWS(ui.bar());
    CHECK(ui.view().isVisible());
}

TEST_CASE("a picture dropped on a button replaces its sprite, and the bar follows edits, undo and a rename", "[bar]") {
    BarDriver ui;
    const auto others = ui.others();
    ui.show("I_BUTTON_SCOUT.TGA");
    const Rgba before = ui.colourOf("b_stop");
    ui.answer([&](QDialog& sheet) {
        const auto boxes = sheet.findChildren<QCheckBox*>();
        (*std::ranges::find(boxes, "Show on the command &bar", &QCheckBox::text))->setChecked(true);
        for (TileView* view : sheet.findChildren<TileView*>()) {
            if (view->accessibleName() != "On the command bar")
                continue;
            const Image closeUp = view->tiles().source()->readAll();
            CHECK(closeUp.at(closeUp.width() / 2, closeUp.height() / 2) == magenta);
            CHECK(ui.colourOf("b_stop") == before);
            sheet.accept();
            return true;
        }
        return false;
    });
    Driver::dropOn(ui.bar(), ui.pointOf("b_stop"), {writePng(ui.folder / "new.png", Image({30, 30}, magenta))});
    ui.settle();
    CHECK(ui.colourOf("b_stop") == magenta);
    ui.trigger(Act::Undo);
    CHECK(ui.colourOf("b_stop") == before);
    ui.trigger(Act::Redo);
    ui.trigger(Act::Save);
    CHECK(pixelsOf(*openStored({ui.textures / "MT_CommandBar.mtd"}).archive, "I_ORDER_STOP.TGA") ==
          Image({30, 30}, magenta));
    CHECK(ui.others() == others);

    ui.select("I_BUTTON_ADMIRAL_OLD.TGA");
    ui.willType("I_NEW.TGA");
    ui.trigger(Act::Rename);
    CHECK(ui.piece("s_select_00").sprites.at(0).name == "I_NEW.TGA");
}

TEST_CASE("the bar follows its XML and its dashboard, on disk and unsaved", "[bar]") {
    BarDriver ui;
    ui.show("I_BUTTON_SCOUT.TGA");
    writePicture(ui.textures / "Dashboard_Blue.dds", Image({8, 8}, {0, 255, 0, 255}));
    const Path xml = ui.game / "Mods/Frontier/Data/XML/CommandBarComponents.xml";
    writeFile(xml,
              asBytes(QString::fromUtf8(asText(readFile(xml))).replace("i_order_stop", "i_order_halt").toStdString()));
    ui.lookAtDisk();
    CHECK(ui.dashboardColour() == Rgba{0, 255, 0, 255});
    CHECK(mentions(ui.visibleText(), "no such sprite: i_order_halt.tga"));

    ui.trigger(Act::Split);
    ui.select("Dashboard_Blue.dds");
    ui.willPick(writePng(ui.folder / "new.png", Image({8, 8}, magenta)));
    ui.trigger(Act::Replace);
    CHECK(ui.dashboardColour() == magenta);
    ui.trigger(Act::Undo);
    CHECK(ui.dashboardColour() == Rgba{0, 255, 0, 255});
}

TEST_CASE("without a shell, the bar says what is missing, offers the game and shows plain slots", "[bar]") {
    BarDriver ui;
    std::filesystem::rename(ui.game / "Mods/Frontier", ui.folder / "Alone");
    std::filesystem::remove_all(ui.folder / "Alone/Data/Art/Models");
    ui.open(ui.folder / "Alone");
    ui.select("MT_CommandBar.mtd");
    ui.select("I_BUTTON_SCOUT.TGA");
    ui.trigger(Act::CommandBar);
    CHECK(mentions(ui.visibleText(), "Tactical.alo was not found"));
    CHECK(ui.piece("").area.size() == Size{90, 90});
    ui.willPress("Cancel");
    ui.click("Locate the Game…");
}

TEST_CASE("the bar stays while a picture of another folder is dragged onto it, and leaves for an opened file",
          "[bar]") {
    BarDriver ui;
    ui.open(writePng(ui.folder / "art/new.png", Image({30, 30}, magenta)).parent_path());
    ui.show("I_BUTTON_SCOUT.TGA");
    ui.select("art", "new.png");
    REQUIRE(ui.bar().isVisible());
    ui.willPress("Import");
    Driver::dropDataOn(ui.bar(), ui.pointOf("b_stop"),
                       EntryMime(Picked({ui.node("art", "new.png")}), {}, {}, std::make_shared<Progress>()));
    ui.settle();
    CHECK(ui.colourOf("b_stop") == magenta);

    const BarView& bar = ui.bar();
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));
    CHECK(!bar.isVisible());
}
