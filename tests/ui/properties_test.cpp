#include "tests/ui/driver.h"

#include <QComboBox>

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

TEST_CASE("a property change that loses pixels asks first, and Enter keeps them") {
    Driver ui;
    saveNew(*packed(".zbd", {importOfImage("a.png", noiseImage({4, 4}, 1))}), ui.folder / "a.zbd");
    ui.open(ui.folder / "a.zbd");
    ui.select("a");
    ui.willPressEnter();
    Q_EMIT ui.widget<QComboBox>("Alpha").textActivated("none");
    ui.settle();
    CHECK(ui.editCount() == 0);
    ui.willPress("Change It Anyway");
    Q_EMIT ui.widget<QComboBox>("Alpha").textActivated("none");
    ui.settle();
    CHECK(pixelsOf(ui.archive(), "a").at(1, 1).a == 255);
}

TEST_CASE("several entries show their common values, and mixed for the rest") {
    Driver ui;
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));
    ui.selectAll({"A.TGA", "B.TGA"});
    CHECK(mentions(ui.visibleText(), "2 selected\n"));
    CHECK(mentions(ui.visibleText(), "mixed\n"));
    CHECK(mentions(ui.visibleText(), "10\n"));
}
