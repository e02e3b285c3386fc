#include "core/formats/zip/frame.h"
#include "tests/core/catch.h"

using namespace tessera;
using namespace tessera::test;

TEST_CASE("a .meta gives left, top, right and bottom") {
    const zip::FramePlace place = zip::readMeta(*textSource(R"({"size": [128, 96], "crop": [23, 16, 109, 90]})"));
    CHECK(place.canvas == Size{128, 96});
    CHECK(place.crop == Rect{23, 16, 86, 74});
    for (const char* unsound : {"", "[]", R"({"size":[8,8]})", R"({"size":[8,8],"crop":[4,4,4,8]})",
                                R"({"size":[8.5,8],"crop":[0,0,1,1]})", R"({"size":[8,99999],"crop":[0,0,1,1]})"})
        CHECK(!failureOf([&] { zip::readMeta(*textSource(unsound)); }).empty());
}

TEST_CASE("a rewritten .meta has no spaces, and keeps its other keys") {
    const ByteSourcePtr meta = textSource(R"({"size": [8, 8], "crop": [0, 0, 8, 8], "by": "me"})");
    CHECK(asText(zip::withCrop(*meta, {1, 2, 3, 4})->readAll()) == R"({"size":[8,8],"crop":[1,2,4,6],"by":"me"})");
}

TEST_CASE("a frame lies at its crop, and one of another size is squeezed into it") {
    constexpr Rgba red{255, 0, 0, 255};
    for (const Size size : {Size{3, 2}, Size{8, 8}}) {
        const Image canvas = zip::onCanvas(*pictureOf(Image(size, red)), {{8, 8}, {1, 5, 3, 2}});
        CHECK(zip::visibleBounds(canvas) == Rect{1, 5, 3, 2});
        CHECK(canvas.at(2, 6) == red);
    }
    CHECK(zip::visibleBounds(Image({8, 8})).size() == Size{1, 1});
}
