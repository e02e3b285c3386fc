#include "core/image/triangles.h"
#include "tests/core/catch.h"

using namespace tessera;
using namespace tessera::test;

namespace {

TriangleList::Paint flatPaint(Rgba colour) {
    return {std::make_shared<const Image>(Size{1, 1}, colour)};
}

} // namespace

TEST_CASE("a rectangle on whole pixels shows its texture exactly, and any part of it is drawn alike", "[triangles]") {
    Image texture = noiseImage({50, 70}, 1);
    texture.makeOpaque();
    TriangleList list;
    list.addRectangle(10, 5, 60, 75, {std::make_shared<const Image>(texture)});
    const TileSourcePtr picture = pictureOf(list, {100, 90});
    Image expected({100, 90});
    expected.paste(texture, {10, 5});
    CHECK(picture->readAll() == expected);
    CHECK(picture->read(0, {33, 17, 41, 60}) == expected.cropped({33, 17, 41, 60}));
}

TEST_CASE("triangles that share an edge draw each pixel once", "[triangles]") {
    TriangleList list;
    list.addRectangle(0, 0, 16, 16, flatPaint({200, 100, 50, 128}));
    CHECK(pictureOf(list, {16, 16})->readAll() == Image({16, 16}, {200, 100, 50, 128}));
}

TEST_CASE("filtering is bilinear, and edges go on or wrap", "[triangles]") {
    Image texture({2, 1}, {0, 0, 0, 255});
    texture.at(1, 0).r = 200;
    for (const bool wraps : {false, true}) {
        TriangleList list;
        list.addRectangle(0, 0, 4, 1, {std::make_shared<const Image>(texture), wraps});
        const Image drawn = pictureOf(list, {4, 1})->readAll();
        // The pixels' centres lie a quarter of a texel from those of the texels.
        CHECK(std::vector<int>{drawn.at(0, 0).r, drawn.at(1, 0).r, drawn.at(2, 0).r, drawn.at(3, 0).r} ==
              std::vector<int>{wraps ? 50 : 0, 50, 150, wraps ? 150 : 200});
    }
}

TEST_CASE("added light ignores its alpha, and shows on nothing too", "[triangles]") {
    TriangleList list;
    list.addRectangle(0, 0, 1, 1, flatPaint({100, 200, 0, 255}));
    TriangleList::Paint light = flatPaint({102, 102, 51, 0});
    light.isAdditive = true;
    light.tint = {1, 1, 2};
    list.addRectangle(0, 0, 2, 1, light);
    const Image drawn = pictureOf(list, {2, 1})->readAll();
    CHECK(drawn.at(0, 0) == Rgba{202, 255, 102, 255});
    CHECK(drawn.at(1, 0) == Rgba{255, 255, 255, 102});
}

TEST_CASE("endless overdraw is refused", "[triangles]") {
    TriangleList list;
    for (int i = 0; i < 200; ++i)
        list.addRectangle(-1e9, -1e9, 1e9, 1e9, flatPaint({}));
    CHECK(mentions(failureOf([&] { pictureOf(list, {8, 8}); }), "over 256 times"));
}
