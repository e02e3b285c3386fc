#include "tests/core/catch.h"
#include "ui/viewer/compositor.h"
#include "ui/viewer/grid.h"
#include "ui/viewer/outlines.h"

#include <QImage>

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

TEST_CASE("a half-transparent picture lies over both colours of the checker, filtered or not") {
    const bool smooth = GENERATE(false, true);
    Viewport viewport = viewportOf({64, 64}, {32, 32});
    viewport.zoomTo(0.5, viewport.centre());
    viewport.centreOn({32, 32});
    const Tile tile(Image({64, 64}, {255, 0, 0, 51}), allChannels);
    const QImage frame = composed(
        {viewport, 0, 1, {0, qRgb(100, 100, 100), qRgb(0, 0, 200), 8}, smooth, [&](const TileKey&) { return &tile; }});
    for (const QPoint light : {QPoint(0, 0), QPoint(7, 7), QPoint(8, 8), QPoint(31, 31)})
        CHECK(frame.pixel(light) == qRgb(51 + 80, 80, 80));
    for (const QPoint dark : {QPoint(8, 0), QPoint(0, 8), QPoint(23, 31)})
        CHECK(frame.pixel(dark) == qRgb(51, 0, 160));
}

TEST_CASE("enlarged pixels, grid and outlines run on across the strips of a frame") {
    constexpr int zoom = 13;
    const Size size{200, 20};
    const QSize device(size.width * zoom, size.height * zoom);
    Viewport viewport = viewportOf(size, device);
    viewport.zoomTo(zoom, viewport.centre());
    viewport.centreOn({100, 10});
    Image picture(size);
    forEachCell(picture.bounds(), {1, 1}, [&](int x, int y, const Rect&) { picture.at(x, y) = rgba(x, 10 * y, 0); });
    const Tile tile(picture, allChannels);
    Compositor compositor({viewport, 0, 1, {}, false, [&](const TileKey&) { return &tile; }});
    const Grid grid(viewport, 0, {1, 1}, 12, qRgb(0, 0, 200));
    const QRect inner(5, 20, 30, 100);
    Outlines outlines(device);
    outlines.add(inner, 2, qRgb(1, 2, 3));

    const int height = Strip::heightFor(device.width());
    REQUIRE(height < inner.height());
    std::vector<QRgb> pixels(std::size_t{1} * height * device.width());
    int wrong = 0;
    for (int top = 0; top < device.height(); top += height) {
        const Strip strip{pixels.data(), device.width(), top, std::min(top + height, device.height())};
        compositor.draw(strip);
        grid.draw(strip);
        outlines.draw(strip);
        for (int y = top; y < strip.end; ++y)
            for (int x = 0; x < strip.width; ++x) {
                const bool onOutline = inner.adjusted(-2, -2, 2, 2).contains(x, y) && !inner.contains(x, y);
                const bool onGrid = (x > 0 && x % zoom == 0) || (y > 0 && y % zoom == 0);
                const QRgb wanted = onOutline ? qRgb(1, 2, 3)
                                    : onGrid  ? qRgb(x / zoom / 2, y / zoom * 5, 100)
                                              : qRgb(x / zoom, y / zoom * 10, 0);
                wrong += strip.row(y)[x] == wanted ? 0 : 1;
            }
    }
    CHECK(wrong == 0);
}
