#include "core/image/codecs/image_file.h"
#include "tests/ui/driver.h"
#include "tests/ui/mod_driver.h"
#include "ui/browser/thumbnail_view.h"
#include "ui/common/settings.h"

#include <QAction>
#include <QListWidget>
#include <QPlainTextEdit>
#include <QTextBlock>
#include <QTreeView>

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

TEST_CASE("Open Mod shows each file once, with where it comes from and what it hides") {
    ModDriver ui;
    ui.openMod(ui.submod);
    ui.click("All Pictures");
    const std::string pictures =
        "Dashboard_Blue.dds Dashboard_Red.dds Engine_Glow.dds Gunship.dds Gunship_Normal.dds "
        "Hull.dds MT_CommandBar.mtd Galactic.alo Gunship.alo Gunship_Turret.alo Scout.alo Tactical.alo";
    CHECK(ui.galleryNames() == pictures);
    CHECK_FALSE(ui.gallery().thumbnailView().thumbnails().find(*ui.node("MT_CommandBar.mtd"))->image.isNull());
    ui.click("All files");
    CHECK(ui.galleryNames() == pictures +
                                   " CommandBarComponents.xml Factions.xml Frontier_Units.xml GameObjectFiles.xml "
                                   "HardPoints.xml Heroes.xml UNITS.XML MegaFiles.xml");
    CHECK(ui.gallery().thumbnailView().thumbnails().find(*ui.node("Heroes.xml"))->failure.isEmpty());
    ui.select("Hull.dds");
    CHECK(mentions(ui.visibleText(), "From Frontier\nHides Game"));
    CHECK(ui.widget<QListWidget>("Used by").item(0)->text().startsWith("Scout.alo"));
    ui.trigger(Act::CompareHidden);
    CHECK(mentions(ui.visibleText(), "1 different"));
    ui.select("UNITS.XML");
    CHECK(ui.widget<QPlainTextEdit>("File content").toPlainText().contains("i_button_scout.tga"));
    ui.trigger(Act::MergedView);
    CHECK_FALSE(ui.node("Hull.dds"));
}

TEST_CASE("the chain can be corrected, and is remembered") {
    ModDriver ui;
    ui.willPick(ui.submod);
    ui.willPress("No Game");
    ui.willPress("Open");
    ui.trigger(Act::OpenMod);
    CHECK(mentions(ui.lastDialogText, "the game's XML and textures are unknown"));
    ui.trigger(Act::Close);
    ui.open(ui.submod);
    CHECK(ui.node("Hull.dds"));
    CHECK_FALSE(ui.node("Scout.alo"));
}

TEST_CASE("an edit of what a parent supplies is saved into the mod") {
    ModDriver ui;
    const auto before = ui.others();
    ui.openMod(ui.submod);
    ui.select("Hull.dds");
    ui.willPick(writePng(ui.folder / "red.png", Image({8, 8}, {255, 0, 0, 255})));
    ui.willPress("Import");
    ui.trigger(Act::Replace);
    ui.trigger(Act::Save);
    CHECK((ui.others() == before));
    CHECK(openImage(openFile(ui.textures / "Hull.dds"))->readAll().at(1, 1) == Rgba{255, 0, 0, 255});
    waitUntil([&] { return mentions(ui.visibleText(), "From Frontier Plus\nHides Frontier"); });
    CHECK(ui.window.context().tree.root().children.size() == 1);
}

TEST_CASE("an atlas whose image a parent supplies is saved whole into the mod") {
    ModDriver ui;
    std::filesystem::copy(ui.game / "Mods/Frontier/Data/Art/Textures/MT_CommandBar.mtd", ui.textures,
                          std::filesystem::copy_options::overwrite_existing);
    std::filesystem::remove(ui.textures / "MT_CommandBar.tga");
    const auto before = ui.others();
    ui.openMod(ui.submod);
    ui.dropOnProblem("i_button_gunship", writePng(ui.folder / "any.png", noiseImage({8, 8}, 1)));
    ui.trigger(Act::Save);
    CHECK((ui.others() == before));
    CHECK(pixelsOf(*openStored({ui.textures / "MT_CommandBar.mtd"}).archive, "I_BUTTON_GUNSHIP.TGA") ==
          noiseImage({8, 8}, 1));
    ui.trigger(Act::Undo);
    ui.trigger(Act::Save);
    CHECK((ui.others() == before));
}

TEST_CASE("Problems is a to-do list that follows edits and the disk") {
    ModDriver ui;
    ui.open(ui.submod);
    CHECK(ui.problem("i_button_corvete").siblingAtColumn(3).data() == "I_BUTTON_CORVETTE.TGA");
    Q_EMIT ui.problems().clicked(ui.problems().model()->index(0, 0, ui.problem("i_button_gunship")));
    ui.settle();
    CHECK(ui.widget<QPlainTextEdit>("File content").textCursor().block().text().contains("i_button_gunship.tga"));

    ui.dropOnProblem("i_button_gunship", writePng(ui.folder / "any.png", noiseImage({8, 8}, 1)));
    CHECK_FALSE(ui.problem("i_button_gunship").isValid());
    ui.problems().selectAll();
    ui.trigger(Act::Repair);
    CHECK_FALSE(ui.problem("i_button_frigate").isValid());
    const auto parent = openStored({ui.game / "Mods/Frontier/Data/Art/Textures/MT_CommandBar.mtd"}).archive;
    CHECK(pixelsOf(ui.archive(), "I_BUTTON_FRIGATE.TGA") == pixelsOf(*parent, "I_BUTTON_FRIGATE.TGA"));
    ui.trigger(Act::Undo);
    CHECK(ui.problem("i_button_frigate").isValid());

    writeFile(ui.submod / "Data/XML/Heroes.xml",
              asBytes("<Units><SpaceUnit Name=\"X\"><Icon_Name>new.tga</Icon_Name></SpaceUnit></Units>"));
    waitUntil([&] { return ui.problem("new.tga").isValid(); });
    CHECK_FALSE(ui.problem("i_button_gunship").isValid());
}

TEST_CASE("deleting or renaming a sprite in use says so first") {
    ModDriver ui;
    ui.open(ui.submod);
    ui.select("MT_CommandBar.mtd");
    ui.select("I_BUTTON_ADMIRAL.TGA");
    CHECK(ui.widget<QListWidget>("Used by").item(0)->text().toStdString() == "Heroes.xml:4\nAdmiral, Icon_Name");
    ui.willPressEnter();
    ui.trigger(Act::Delete);
    CHECK(mentions(ui.lastDialogText, "I_BUTTON_ADMIRAL.TGA is used by Heroes.xml:4"));
    CHECK(ui.editCount() == 0);
    ui.willType("other");
    ui.willPress("Rename Anyway");
    ui.trigger(Act::Rename);
    CHECK(ui.problem("i_button_admiral").isValid());
    ui.trigger(Act::Check);
    CHECK(ui.problem("i_button_admiral").isValid());
}

TEST_CASE("filters find unreferenced and identical sprites, with the warnings") {
    ModDriver ui;
    ui.open(ui.submod);
    ui.filter("is:unreferenced");
    CHECK(mentions(ui.galleryNames(), "I_BUTTON_ADMIRAL_OLD.TGA"));
    CHECK_FALSE(mentions(ui.galleryNames(), "I_BUTTON_ADMIRAL.TGA"));
    CHECK(mentions(ui.visibleText(), "A submod may use sprites that this mod does not"));
    ui.filter("is:identical");
    CHECK(ui.galleryNames() == "I_BUTTON_ADMIRAL.TGA I_BUTTON_ADMIRAL_OLD.TGA");
}

TEST_CASE("the welcome page offers the sample submod, which can be repaired and saved") {
    Driver ui;
    auto& samples = ui.widget<QListWidget>("Samples");
    waitUntil([&] { return samples.count() > 0; });
    Q_EMIT samples.itemClicked(samples.item(samples.count() - 1));
    ui.settle();
    CHECK(ui.node("Scout.alo"));
    ui.trigger(Act::Repair);
    ui.trigger(Act::Save);
    CHECK(openStored(ui.document().location()).archive->named("I_BUTTON_FRIGATE.TGA"));
}
