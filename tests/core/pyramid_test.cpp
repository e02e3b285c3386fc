#include "core/image/halving.h"
#include "core/image/mosaic.h"
#include "core/image/pyramid.h"
#include "tests/core/catch.h"

using namespace tessera;
using namespace tessera::test;

TEST_CASE("halving weights colour by alpha") {
    Image image({2, 2}, {0, 0, 255, 0});
    image.at(0, 0) = {200, 100, 0, 255};
    CHECK(halved(image).at(0, 0) == Rgba{200, 100, 0, 64});
}

TEST_CASE("synthesised levels equal repeated halving of the whole picture") {
    Image level = noiseImage(GENERATE(Size{2100, 1030}, Size{3000, 3}), 1);
    const TileSourcePtr pyramid = withAllLevels(pictureOf(level));
    for (int k = 1; k < pyramid->levelCount(); ++k) {
        level = halved(level);
        INFO("level " << k);
        CHECK(pyramid->read(k, level.bounds()) == level);
    }
    CHECK(level.size() == Size{1, 1});
}

TEST_CASE("a far-out level decodes each tile once, and can be cancelled") {
    std::atomic<int> decoded = 0;
    const TileSourcePtr strip = withAllLevels(mosaicPicture({{1024, 1024}, 6, 6}, [&](std::size_t) {
        ++decoded;
        return Image({1024, 1024}, {1, 2, 3, 255});
    }));
    Progress cancelled;
    cancelled.cancel();
    CHECK(failureOf([&] { strip->read(8, strip->bounds(8), cancelled); }) == "cancelled");
    CHECK(strip->read(8, strip->bounds(8)) == Image({24, 4}, {1, 2, 3, 255}));
    strip->read(6, strip->bounds(6));
    CHECK(decoded == 6);
}
