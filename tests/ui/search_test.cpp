#include "tests/ui/mod_driver.h"
#include "ui/model/search.h"

#include <QAction>
#include <QDockWidget>
#include <QLineEdit>

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

TEST_CASE("a word is found across the separators of a name") {
    CHECK(containsWord(u"reb_x_wing.dds", u"XWing"));
    CHECK(containsWord(u"XWING.TGA", u"x-wing"));
    CHECK(containsWord(u"hull_bc.dds", u"_bc"));
    CHECK_FALSE(containsWord(u"abc.dds", u"_bc"));
    CHECK_FALSE(containsWord(u"x_red_wing.dds", u"xwing"));
}

TEST_CASE("what the game loads ranks first, and the keyboard is then on it") {
    ModDriver ui;
    for (const char* name :
         {"Source/admiral.png", "Data/Art/Textures/admiral.png", "Data/Art/Textures/the_admiral_hull.dds"})
        writePicture(ui.submod / name, noiseImage({4, 4}, 1));
    ui.open(ui.submod);
    ui.filter("admiral");
    CHECK(ui.galleryNames().starts_with("I_BUTTON_ADMIRAL.TGA I_BUTTON_ADMIRAL_OLD.TGA the_admiral_hull.dds"));
    ui.context().selection.move({ui.node("the_admiral_hull.dds")}, ui.node("the_admiral_hull.dds"));
    ui.filter("");
    CHECK(ui.window.centre().showsGallery());
    ui.key(Qt::Key_F, Qt::ControlModifier);
    ui.willKeyIn("admiral");
    ui.key(Qt::Key_P, Qt::ControlModifier);
    CHECK(ui.selectedNames() == "I_BUTTON_ADMIRAL.TGA");
    CHECK(ui.window.centre().isAncestorOf(ui.window.focusWidget()));
}
