#include "tests/core/catch.h"
#include "ui/viewer/compositor.h"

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
