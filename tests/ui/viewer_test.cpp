#include "tests/ui/driver.h"
#include "ui/viewer/compositor.h"

#include <QAction>

#include <thread>

using namespace tessera;
using namespace tessera::test;
using namespace tessera::ui;

namespace {

Viewport viewportOf(Size picture, QSize device) {
    Viewport viewport;
    viewport.setDevice(device);
    viewport.setPicture(picture);
    return viewport;
}

} // namespace

TEST_CASE("zooming keeps the pixel under the pointer, and steps through whole scales") {
    Viewport viewport = viewportOf({32768, 32768}, {800, 600});
    CHECK(viewport.showsEverything());
    CHECK(viewport.levelFor(16) == 5);
    viewport.zoomTo(1, {400, 300});
    const Point held = viewport.pixelAt({123.5, 77.5});
    for (const double scale : {2, 3, 4, 6, 8}) {
        viewport.zoomBySteps(1, {123.5, 77.5});
        CHECK(viewport.scale() == scale);
        CHECK(viewport.pixelAt({123.5, 77.5}) == held);
    }
}

TEST_CASE("tiles are wanted from the centre out") {
    Viewport viewport = viewportOf({768, 768}, {768, 768});
    viewport.zoomTo(1, viewport.centre());
    const std::vector<TileKey> keys = visibleTiles(viewport, 0);
    REQUIRE(keys.size() == 9);
    CHECK(keys.front() == TileKey{0, 1, 1});
    CHECK(keys.back() == TileKey{0, 2, 2});
}

TEST_CASE("a coarser level covers a missing tile, and channels show alone as grey") {
    Viewport viewport = viewportOf({512, 256}, {512, 256});
    viewport.zoomTo(1, viewport.centre());
    viewport.centreOn({256, 128});
    const Tile fine(Image({256, 256}, {10, 20, 30, 40}), {2});
    const Tile coarse(Image({256, 128}, {255, 0, 0, 128}), {allChannels, 0xFF0000FF, 0xFF0000FF});
    QImage frame(512, 256, QImage::Format_RGB32);
    compose(frame, {viewport, 0, 2, {0, 0xFF0000FF, 0xFF0000FF}, false, [&](const TileKey& key) {
                        return key.level == 1 ? &coarse : key.column == 0 ? &fine : nullptr;
                    }});
    CHECK(frame.pixel(255, 9) == qRgb(20, 20, 20));
    CHECK(frame.pixel(256, 9) == qRgb(128, 0, 127));
}

TEST_CASE("requests that are no longer wanted are dropped or cancelled") {
    Scheduler scheduler;
    std::atomic<int> started = 0;
    std::vector<int> delivered;
    const auto request = [&](int key, bool blocks) {
        return Scheduler::Request{static_cast<std::uint64_t>(key),
                                  [&, key, blocks](Progress& progress) -> std::function<void()> {
                                      ++started;
                                      while (blocks && !progress.cancelled())
                                          std::this_thread::yield();
                                      return [&, key] { delivered.push_back(key); };
                                  }};
    };
    std::vector<Scheduler::Request> first(1000);
    std::ranges::generate(first, [&, key = 0]() mutable { return request(key++, true); });
    scheduler.setWanted(first);
    scheduler.setWanted({request(5000, false)});
    waitUntil([&] { return scheduler.isIdle(); });
    CHECK(delivered == std::vector{5000});
    CHECK(started <= static_cast<int>(threadCount()) + 1);
}

TEST_CASE("the cache keeps to its budget") {
    TileLoader loader;
    loader.setBudget(2 << 20);
    loader.setSource(pictureOf(Image({2560, 256})), false);
    for (int column = 0; column < 10; ++column)
        waitUntil([&] { return loader.want({{0, column, 0}}, {}) == 0; });
    CHECK(loader.usedBytes() <= 2 << 20);
    CHECK(loader.find({0, 9, 0}));
    CHECK_FALSE(loader.find({0, 0, 0}));
}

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
    ui.drop({writePng(ui.folder / "patch.png", noiseImage({5, 5}, 2))}, {100, 30});
    CHECK(ui.window.viewer().shownPicture()->read(0, {100, 30, 5, 5}) == noiseImage({5, 5}, 2));
    ui.trigger(Act::NextView);
    CHECK(ui.window.viewer().shownPicture()->readAll().at(0, 255) == noiseImage({256, 256}, 1).at(0, 0));
    ui.trigger(Act::CoarserLevel);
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
    int interrupted = 0;
    for (int round = 0; round < 12; ++round) {
        Driver ui;
        ui.window.context().workspace.open(folder / std::array{"a.mtx", "a.mega", "a.mtd"}[round % 3]);
        while (!ui.window.viewer().showsPicture())
            QCoreApplication::processEvents();
        ui.window.repaint();
        interrupted += ui.view().isComplete() ? 0 : 1;
        ui.window.commands()[Act::Check]->trigger();
        if (round % 2 == 0) {
            ui.trigger(Act::Close);
            CHECK(ui.window.context().workspace.root().children.empty());
        }
    }
    CHECK(interrupted > 0);
}
