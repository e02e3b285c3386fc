#include "core/image/codecs/image_file.h"
#include "core/io/bytes.h"
#include "tests/ui/driver.h"

#include <QAction>
#include <QDoubleSpinBox>

#include <bit>
#include <set>

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

TEST_CASE("the select tool clicks, adds and sweeps") {
    Driver ui;
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));
    ui.drag({5, 5}, {5, 5});
    CHECK(ui.selectedNames() == "A.TGA");
    ui.drag({15, 5}, {15, 5}, Qt::ControlModifier);
    CHECK(ui.selectedNames() == "A.TGA B.TGA");
    ui.drag({40, 20}, {40, 20});
    CHECK(ui.selectedNames().empty());
    ui.drag({40, 20}, {20, 8});
    CHECK(ui.selectedNames() == "B.TGA");
}

TEST_CASE("a megatexture shows its levels and its stored order, and takes a dropped image") {
    Driver ui;
    saveNew(*packed(".mega", {importOfImage("a.png", noiseImage({256, 256}, 1))}), ui.folder / "a.mega");
    ui.open(ui.folder / "a.mega");
    ui.willPress("Replace the pixels under it, alpha too");
    ui.willPress("Paint");
    ui.drop({writePng(ui.folder / "patch.png", noiseImage({5, 5}, 2))}, {100, 30});
    CHECK(ui.window.viewer().shownPicture()->read(0, {100, 30, 5, 5}) == noiseImage({5, 5}, 2));
    ui.trigger(Act::NextView);
    CHECK(ui.window.viewer().shownPicture()->readAll().at(0, 255) == noiseImage({256, 256}, 1).at(0, 0));
    ui.trigger(Act::CoarserLevel);
    CHECK(ui.view().level() == 1);
}

TEST_CASE("the real texture set shows in the window as expected") {
    NEEDS_CORPUS()
    Driver ui;
    ui.open(corpus() / "ntc" / GENERATE("colors.ntc", "colors_gdeflate.ntc"));
    for (const int level : {0, 2, 5}) {
        ui.select(QString("Mip %1").arg(level));
        ui.trigger(Act::ActualSize);
        const QImage expected(fromPath(corpus() / fmt::format("ntc/colors.expected/layout_mip{}.png", level)));
        const QImage seen = ui.view().grab().toImage().copy(
            ui.view().viewport().toDevice(Rect{0, 0, expected.width(), expected.height()}));
        REQUIRE(ui.view().viewport().showsEverything());
        int worst = 0;
        forEachCell({0, 0, expected.width(), expected.height()}, {1, 1}, [&](int x, int y, const Rect&) {
            for (const auto channel : std::array<int (*)(QRgb), 3>{qRed, qGreen, qBlue})
                worst = std::max(worst, std::abs(channel(seen.pixel(x, y)) - channel(expected.pixel(x, y))));
        });
        CHECK(worst <= 4);
    }
}

TEST_CASE("archives and the window close cleanly while workers decode", "[closing]") {
    const TempFolder folder;
    Imports tiles(40, importOfImage("tile.png", Image({1024, 1024}, {1, 2, 3, 4})));
    for (std::size_t i = 0; i < tiles.size(); ++i)
        tiles[i].fileName = fmt::format("tile_{}.png", i);
    saveNew(*packed(".mtx", tiles), folder / "a.mtx");
    writeSparseMega(folder / "a.mega", 8192);
    writeSmallAtlas(folder / "a.mtd");

    for (int round = 0; round < 6; ++round) {
        Driver ui;
        ui.window.context().opener.open(folder / std::array{"a.mtx", "a.mega", "a.mtd"}[round % 3]);
        waitUntil([&] { return ui.window.context().selection.document() != nullptr; });
        if (ui.window.centre().showsGallery())
            ui.window.commands()[Act::Gallery]->trigger();
        waitUntil([&] { return ui.window.viewer().showsPicture(); });
        ui.trigger(Act::ActualSize);
        ui.window.commands()[Act::Fit]->trigger();
        ui.window.repaint();
        ui.holdJobs();
        ui.window.commands()[Act::Check]->trigger();
        waitUntil([&] { return ui.heldJobs() > 0; });
        if (round % 2 == 0) {
            ui.window.commands()[Act::Close]->trigger();
            ui.releaseJobs();
            ui.settle();
            CHECK(ui.window.context().tree.root().children.empty());
        }
    }
}

TEST_CASE("a picture of high range has an exposure control, and each face of a cube map shows") {
    Driver ui;
    // A cube map of 1x1 faces in Direct3D's format 116, four floats. Face n has a red of n + 1.
    Bytes dds{'D', 'D', 'S', ' '};
    std::array<std::uint32_t, 31> header{124, 0x1007, 1, 1};
    std::tie(header[18], header[19], header[20], header[26], header[27]) = std::tuple(32, 4, 116, 0x1008, 0xFE00);
    for (const std::uint32_t word : header)
        append<std::uint32_t>(dds, word);
    for (int face = 0; face < 6; ++face)
        for (const float value : {static_cast<float>(face + 1), 0.F, 0.F, 1.F})
            append<std::uint32_t>(dds, std::bit_cast<std::uint32_t>(value));
    writeFile(ui.folder / "sky.dds", dds);
    ui.open(ui.folder / "sky.dds");
    const auto red = [&] {
        ui.settle();
        return ui.view().tiles().find({})->raw.at(0, 0).r;
    };
    CHECK(red() == 255);

    ui.widget<QDoubleSpinBox>("Exposure").setValue(-4);
    std::set<int> reds{red()};
    for (int face = 1; face < 6; ++face) {
        ui.trigger(Act::NextView);
        reds.insert(red());
    }
    CHECK(reds.size() == 6);
    CHECK(*reds.rbegin() < 255);
}

TEST_CASE("a panel or banner that appears does not move a zoomed picture, and a note goes with its subject") {
    Driver ui;
    ui.open(writeSmallAtlas(ui.folder / "a.mtd"));
    const auto cornerOnScreen = [&] {
        return ui.view().mapTo(&ui.window, ui.view().viewport().toDevice(QPointF(64, 32)));
    };
    ui.trigger(Act::ZoomOut);
    const QPointF corner = cornerOnScreen();
    const QSize size = ui.view().size();
    ui.select("A.TGA");
    ui.trigger(Act::Delete);
    ui.context().warn({"A warning"});
    ui.context().say("A message");
    ui.settle();
    CHECK(ui.view().size() != size);
    CHECK(cornerOnScreen() == corner);
    ui.trigger(Act::Undo);
    CHECK_FALSE(mentions(ui.visibleText(), "A warning"));
    CHECK(ui.statusText().empty());
}
