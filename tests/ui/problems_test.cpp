#include "core/image/codecs/image_file.h"
#include "tests/ui/mod_driver.h"

#include <QAction>
#include <QClipboard>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QTest>

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

namespace {

std::string kindsIn(const QTreeView& list) {
    QStringList kinds;
    for (int row = 0; row < list.model()->rowCount(); ++row)
        kinds << list.model()->index(row, 0).data().toString();
    return kinds.join("; ").toStdString();
}

} // namespace

TEST_CASE("Problems groups by kind, with the mod's own first, and can be searched and switched") {
    ModDriver ui;
    ui.nameTextures({"wing.tga", "Hull.tga"});
    writePicture(ui.textures / "Hull.tga", noiseImage({4, 4}, 1));
    ui.openMod(ui.submod);
    const std::string all = "Missing icons (1); Missing textures (1); A TGA and a DDS of one name (1); "
                            "Missing icons, in the game or a parent (2)";
    CHECK(kindsIn(ui.problems()) == all);
    ui.click("Errors: 4");
    CHECK(kindsIn(ui.problems()) == "A TGA and a DDS of one name (1)");
    ui.trigger(Act::MissingIcons);
    CHECK(kindsIn(ui.problems()) == all);
    CHECK(ui.problems().currentIndex().data(Qt::AccessibleTextRole).toString().contains("has no icon"));

    ui.select("Hull.tga");
    CHECK(mentions(ui.visibleText(), "The game takes Hull.tga of Frontier Plus, not Hull.dds of Frontier"));
    ui.key(Qt::Key_F8);
    for (const Qt::Key letter : {Qt::Key_G, Qt::Key_U, Qt::Key_N})
        ui.key(letter);
    CHECK(kindsIn(ui.problems()) == "Missing icons, in the game or a parent (1)");
    CHECK(ui.view().look().channels == allChannels);
}

TEST_CASE("missing pictures are worked through by keyboard, and each is one step") {
    ModDriver ui;
    ui.nameTextures({"wing.tga"});
    const auto before = snapshot(ui.game);
    ui.openMod(ui.submod);
    ui.key(Qt::Key_F8);
    ui.key(Qt::Key_C, Qt::ControlModifier);
    CHECK(QGuiApplication::clipboard()->text() == "i_button_frigate.tga");
    ui.problems().setCurrentIndex(ui.problem("wing.tga"));
    ui.key(Qt::Key_C, Qt::ControlModifier);
    CHECK(QGuiApplication::clipboard()->text() == "wing.tga");
    ui.willPick(writePng(ui.folder / "any.png", Image({8, 8}, {0, 0, 255, 255})));
    ui.key(Qt::Key_I, Qt::ControlModifier);
    CHECK_FALSE(ui.problem("wing.tga").isValid());
    CHECK((snapshot(ui.game) == before));
    ui.key(Qt::Key_Z, Qt::ControlModifier);
    CHECK(ui.problem("wing.tga").isValid());
    ui.key(Qt::Key_Y, Qt::ControlModifier);

    ui.problems().setCurrentIndex(ui.problem("frigate"));
    ui.key(Qt::Key_T, Qt::ControlModifier);
    ui.problems().setCurrentIndex(ui.problem("corvete"));
    ui.key(Qt::Key_T, Qt::ControlModifier);
    CHECK(ui.problems().currentIndex().data().toString().contains("gunship"));
    ui.key(Qt::Key_Return);
    CHECK(ui.widget<QPlainTextEdit>("File content").toPlainText().contains("i_button_gunship.tga"));
    ui.trigger(Act::SaveAll);
    CHECK(openImage(openFile(ui.textures / "wing.dds"))->readAll().at(1, 1) == Rgba{0, 0, 255, 255});
    const ArchivePtr atlas = openStored({ui.textures / "MT_CommandBar.mtd"}).archive;
    const ArchivePtr parent = openStored({ui.game / "Mods/Frontier/Data/Art/Textures/MT_CommandBar.mtd"}).archive;
    CHECK((pixelsOf(*atlas, "I_BUTTON_CORVETE.TGA") == pixelsOf(*parent, "I_BUTTON_CORVETTE.TGA")));
    CHECK((pixelsOf(*atlas, "I_BUTTON_FRIGATE.TGA") == pixelsOf(*parent, "I_BUTTON_FRIGATE.TGA")));
}

TEST_CASE("a dropped folder fills every missing name that it has a picture for") {
    ModDriver ui;
    ui.nameTextures({"wing.tga", "tail.tga"});
    for (const char* name : {"Wing.png", "icons/i_button_gunship.png", "unrelated.png"})
        writePng(ui.folder / "new" / name, Image({8, 8}, {0, 0, 255, 255}));
    ui.openMod(ui.submod);
    ui.dropOnProblem("tail.tga", ui.folder / "new");
    ui.trigger(Act::SaveAll);
    CHECK(ui.problem("tail.tga").isValid());
    CHECK(isFile(ui.textures / "wing.dds"));
    CHECK(snapshot(ui.textures).size() == 3);
    CHECK(pixelsOf(*openStored({ui.textures / "MT_CommandBar.mtd"}).archive, "I_BUTTON_GUNSHIP.TGA").width() == 8);
}
