#include "core/image/codecs/image_file.h"
#include "tests/ui/mod_driver.h"
#include "ui/browser/thumbnail_view.h"
#include "ui/units/model_panel.h"

#include <QAction>
#include <QComboBox>
#include <QLabel>
#include <QListWidget>
#include <QTest>

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

namespace {

struct ShipDriver : ModDriver {
    ModelView& model() const { return window.modelPanel().view(); }
    QListWidget& textureList() const { return widget<QListWidget>("Textures"); }

    bool hasThumbnail(const QString& label) const {
        const Thumbnails::Thumbnail* made = gallery().thumbnailView().thumbnails().find(*node(label));
        return made && !made->image.isNull();
    }
    QImage frame() {
        settle();
        waitUntil([&] { return model().figure() && model().isAtRest(); });
        return model().frame();
    }
    /// Whether the middle of the hull is mostly green.
    bool looksGreen() {
        const QColor colour = frame().pixelColor(model().frame().rect().center());
        return colour.green() > 2 * std::max(colour.red(), colour.blue());
    }
    Image gunshipIcon(const Path& atlas) const {
        return pixelsOf(*openStored({atlas}).archive, "I_BUTTON_GUNSHIP.TGA");
    }

    const Path mod = game / "Mods/Frontier";
    const Image green{{64, 64}, {0, 200, 0, 255}};
};

} // namespace

TEST_CASE("a unit opens in the centre, follows keys and faction, and leads to its textures and back", "[models]") {
    ShipDriver ui;
    ui.open(ui.mod);
    ui.click("Units");
    CHECK(ui.galleryNames() == "Gunship");
    waitUntil([&] { return ui.hasThumbnail("Gunship"); });
    ui.select("Gunship");
    const QImage first = ui.frame();
    QTest::keyClick(&ui.model(), Qt::Key_Left);
    CHECK(ui.model().camera().angles.azimuth == 40);
    QTest::keyClick(&ui.model(), Qt::Key_Right);
    CHECK(ui.frame() == first);
    ui.widget<QComboBox>("Faction").setCurrentText("Raiders");
    CHECK(ui.frame() != first);

    QTest::mouseClick(&ui.model(), Qt::LeftButton);
    ui.settle();
    REQUIRE(ui.textureList().currentRow() == 0);
    Q_EMIT ui.textureList().itemClicked(ui.textureList().currentItem());
    ui.settle();
    CHECK(ui.context().selection.current()->label == "Gunship.dds");
    ui.trigger(Act::UvLayout);
    CHECK(ui.view().viewport().picture() == Size{1024, 1024});
    auto& uses = ui.widget<QListWidget>("Used by");
    Q_EMIT uses.itemClicked(uses.item(0));
    ui.settle();
    CHECK(ui.context().selection.current()->label == "Gunship.alo");
    CHECK(!ui.frame().isNull());
}

TEST_CASE("a model shows an edit, an undo and a change on disk, and stays in view", "[models]") {
    ShipDriver ui;
    // In the submod, the texture is the parent's.
    ui.openMod(GENERATE(false, true) ? ui.mod : ui.submod);
    ui.select("Gunship.dds");
    ui.willPick(writePng(ui.folder / "green.png", ui.green));
    ui.willPress("Import");
    ui.trigger(Act::Replace);
    ui.select("Gunship");
    ui.widget<QComboBox>("Faction").setCurrentText("Settlers");
    CHECK(ui.looksGreen());
    const game::FigurePtr figure = ui.model().figure()->figure;
    ui.trigger(Act::Undo);
    CHECK(!ui.looksGreen());
    CHECK(ui.context().selection.current()->label == "Gunship");
    writePicture(ui.mod / "Data/Art/Textures/Gunship.dds", ui.green);
    ui.lookAtDisk();
    CHECK(ui.looksGreen());
    // Its models were not read again.
    CHECK(ui.model().figure()->figure == figure);
}

TEST_CASE("a model in a MEG has a thumbnail, wears the MEG's unsaved textures, and is exported as a picture",
          "[models]") {
    ShipDriver ui;
    writeMeg(ui.folder / "a.meg", {{"DATA/ART/MODELS/SHIP.ALO", openFile(ui.mod / "Data/Art/Models/Gunship.alo")},
                                   {"DATA/ART/TEXTURES/GUNSHIP.DDS",
                                    openFile(writePicture(ui.folder / "t.dds", Image({64, 64}, {90, 0, 0, 255})))}});
    ui.open(ui.folder / "a.meg");
    waitUntil([&] { return ui.hasThumbnail("SHIP.ALO"); });
    ui.select("GUNSHIP.DDS");
    ui.willPick(writePng(ui.folder / "green.png", ui.green));
    ui.trigger(Act::Replace);
    ui.select("SHIP.ALO");
    CHECK(ui.looksGreen());
    CHECK(ui.textureList().item(1)->text().endsWith("Missing"));
    ui.willPress("Export…");
    ui.willPick(ui.folder / "ship.png");
    ui.trigger(Act::Export);
    const Image picture = openImage(openFile(ui.folder / "ship.png"))->readAll();
    CHECK(picture.size() == ui.model().pictureSize());
    CHECK((picture.at(0, 0).a == 0 && picture.at(picture.width() / 2, picture.height() / 2).g > 50));
    ui.trigger(Act::Undo);
    CHECK(!ui.looksGreen());
}

TEST_CASE("a lone model opens, and a damaged one says why", "[models]") {
    ShipDriver ui;
    ui.open(ui.mod / "Data/Art/Models/Gunship.alo");
    CHECK(!ui.frame().isNull());
    CHECK(ui.model().figure()->missing().empty());
    writeFile(ui.folder / "bad.alo", asBytes("this is no model"));
    ui.open(ui.folder / "bad.alo");
    CHECK(mentions(ui.model().accessibleDescription().toStdString(), "bad.alo"));
    ui.trigger(Act::Close);
    CHECK(!ui.node("bad.alo"));
}

TEST_CASE("Make Icon on a missing icon is one edit of the atlas, which a crash does not lose", "[models]") {
    auto owner = std::make_unique<Driver>();
    Driver& ui = *owner;
    const TempFolder lasting;
    std::filesystem::copy(ui::toPath(settings::dataFolder() + "/samples/Game"), lasting / "Game",
                          std::filesystem::copy_options::recursive);
    const Path atlas = lasting / "Game/Mods/Frontier_Plus/Data/Art/Textures/MT_CommandBar.mtd";
    ui.openMod(lasting / "Game/Mods/Frontier_Plus");
    ui.panel<QTreeView>("Problems").selectAll();
    ui.willPress("Add to Atlas");
    ui.trigger(Act::MakeIcon);
    CHECK(ui.selectedNames() == "I_BUTTON_GUNSHIP.TGA");
    CHECK(ui.editCount() == 1);
    const Image icon = pixelsOf(ui.archive(), "I_BUTTON_GUNSHIP.TGA");
    CHECK((icon.size() == Size{50, 50} && icon.at(0, 0).a == 0 && icon.at(25, 25).a == 255));
    crashAndRestore(owner);
    owner->trigger(Act::SaveAll);
    CHECK(pixelsOf(*openStored({atlas}).archive, "I_BUTTON_GUNSHIP.TGA") == icon);
}

TEST_CASE("Make Icon on a unit can be reframed, replaces its icon, and is undone", "[models]") {
    ShipDriver ui;
    ui.open(ui.mod);
    std::vector<Image> icons;
    for (const int turns : {0, 9}) {
        ui.select("Gunship");
        ui.answer([turns](QDialog& dialog) {
            auto* view = dialog.findChild<ModelView*>();
            for (int i = 0; i < turns && view->figure(); ++i)
                QTest::keyClick(view, Qt::Key_Left);
            return view->figure() != nullptr;
        });
        // The note comes with the preview.
        ui.answer([turns](QDialog& dialog) {
            const auto saysSo = [](const QLabel* label) { return label->text().contains("Replaces"); };
            return turns == 0 || std::ranges::any_of(dialog.findChildren<QLabel*>(), saysSo);
        });
        ui.willPress("Add to Atlas");
        ui.trigger(Act::MakeIcon);
        icons.push_back(pixelsOf(ui.archive(), "I_BUTTON_GUNSHIP.TGA"));
    }
    CHECK(mentions(ui.lastDialogText, "Replaces"));
    CHECK(icons[0] != icons[1]);
    ui.trigger(Act::Undo);
    ui.trigger(Act::Save);
    CHECK(ui.gunshipIcon(ui.mod / "Data/Art/Textures/MT_CommandBar.mtd") == icons[0]);
}

TEST_CASE("the UV layout in view is what Export writes", "[models]") {
    ShipDriver ui;
    ui.open(ui.mod);
    ui.select("Gunship.dds");
    ui.trigger(Act::UvLayout);
    ui.trigger(Act::NextView);
    ui.willPress("Export…");
    ui.willPick(ui.folder / "uv.png");
    ui.trigger(Act::Export);
    const Image layout = openImage(openFile(ui.folder / "uv.png"))->readAll();
    CHECK((layout.size() == Size{512, 512} && layout.at(0, 0) == Rgba{0, 0, 0, 0}));
    CHECK(std::ranges::count(layout.pixels(), Rgba{0, 255, 170, 255}) > 1000);
}
