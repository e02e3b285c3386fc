#include "core/image/codecs/image_file.h"
#include "core/io/bytes.h"
#include "core/io/memory_budget.h"
#include "tests/ui/driver.h"
#include "ui/viewer/compositor.h"
#include "ui/viewer/text_view.h"

#include <QAction>
#include <QCheckBox>
#include <QDoubleSpinBox>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QTest>
#include <QTextBlock>
#include <QTextLayout>

#include <bit>
#include <set>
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

QImage composed(const Scene& scene) {
    QImage frame(scene.viewport.device(), QImage::Format_RGB32);
    Compositor(scene).draw({reinterpret_cast<QRgb*>(frame.bits()), frame.width(), 0, frame.height()});
    return frame;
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
    const Tile fine(Image({256, 256}, {10, 20, 30, 40}), 2);
    const Tile coarse(Image({256, 128}, {255, 0, 0, 128}), allChannels);
    const QImage frame = composed({viewport, 0, 2, {0, 0xFF0000FF, 0xFF0000FF}, false, [&](const TileKey& key) {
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
                                      const QDeadlineTimer deadline(20'000);
                                      while (blocks && !progress.cancelled() && !deadline.hasExpired())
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
    const std::size_t budget = memory::budget();
    memory::setBudget(memory::used() + (2 << 20));
    loader.setSource(pictureOf(Image({2560, 256})), false);
    for (int column = 0; column < 10; ++column)
        waitUntil([&] { return loader.want({{0, column, 0}}, {}) == 0; });
    memory::setBudget(budget);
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
    ui.willPress("Replace the pixels under it, alpha too");
    ui.willPress("Paint");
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

    for (int round = 0; round < 6; ++round) {
        Driver ui;
        ui.window.context().workspace.open(folder / std::array{"a.mtx", "a.mega", "a.mtd"}[round % 3]);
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
            CHECK(ui.window.context().workspace.root().children.empty());
        }
    }
}

TEST_CASE("a text member has numbered lines, a search and colours") {
    Driver ui;
    writeMeg(ui.folder / "a.meg", {{"U.XML", textSource("<A>\n<!-- note -->\n<B Name=\"x\">needle</B>\n</A>")}});
    ui.open(ui.folder / "a.meg");
    ui.select("U.XML");
    auto& text = ui.widget<QPlainTextEdit>("File content");
    // The numbers stand in the margin.
    CHECK(text.viewport()->x() > text.fontMetrics().horizontalAdvance('0'));
    QTest::keyClicks(&ui.widget<QLineEdit>("Search the text"), "NEEDLE");
    CHECK(text.textCursor().selectedText() == "needle");
    CHECK(text.textCursor().blockNumber() == 2);
    const TextContent content = textContentOf(*memorySource(Bytes{'<', 'a', ' ', '"', 'v', '"', '>'}, "u.xml"));
    REQUIRE(content.spans.size() == 3);
    CHECK((content.spans[1].style == TextContent::Style::Value && content.spans[1].start == 3 &&
           content.spans[1].end == 6));
}

TEST_CASE("a filtered frame mixes the four nearest pixels") {
    Viewport viewport = viewportOf({64, 64}, {32, 32});
    viewport.zoomTo(0.5, viewport.centre());
    viewport.centreOn({32, 32});
    Image picture({64, 64}, {0, 0, 0, 255});
    picture.row(11)[21] = {200, 100, 40, 255};
    const Tile tile(picture, allChannels);
    const QImage frame = composed({viewport, 0, 1, {}, true, [&](const TileKey&) { return &tile; }});
    CHECK(frame.pixel(10, 5) == qRgb(50, 25, 10));
    CHECK(frame.pixel(11, 5) == qRgb(0, 0, 0));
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
    const auto red = [&] { return ui.view().tiles().source()->readAll().at(0, 0).r; };
    CHECK(red() == 255);

    ui.widget<QDoubleSpinBox>("Exposure").setValue(-4);
    std::set<int> reds;
    for (int view = 0; view < 7; ++view) {
        ui.trigger(Act::NextView);
        reds.insert(red());
    }
    CHECK(reds.size() == 6);
    CHECK(*reds.rbegin() < 255);
}
