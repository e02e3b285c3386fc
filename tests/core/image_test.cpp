#include "core/image/codecs/dds.h"
#include "core/image/difference.h"
#include "core/image/mosaic.h"
#include "core/image/pyramid.h"
#include "core/image/quantise.h"
#include "tests/core/catch.h"

#include <set>

using namespace tessera;
using namespace tessera::test;

TEST_CASE("every codec keeps every byte, in whole and in part") {
    const Codec codec = GENERATE(Codec::Png, Codec::Tga, Codec::Bmp, Codec::Dds);
    const Size size = GENERATE(Size{1, 1}, Size{1, 7}, Size{131, 37}, Size{4100, 3});
    const Image image = noiseImage(size, 5);
    const ImageFilePtr file = openImage(memorySource(encodeImage(*pictureOf(image), codec)));
    CHECK(file->codec() == codec);
    CHECK(file->readAll() == image);
    const Rect part{size.width / 2, size.height / 2, 9, 9};
    CHECK(file->read(0, part) == image.cropped(part));
}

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

TEST_CASE("a rewritten block-compressed file keeps the blocks that did not change") {
    const Bytes before =
        bytesOf(*packed(".dds", {importOfImage("a.png", noiseImage({16, 16}, 2))}, {{"dds-format", "dxt5"}})).at("");
    const ImageFilePtr file = openImage(borrowedSource(before));
    Image changed = file->readAll();
    changed.paste(Image({4, 4}, {255, 0, 0, 255}), {0, 0});
    MemorySink sink;
    Progress progress;
    file->rewrite(*pictureOf(changed), sink, progress);
    const Bytes after = sink.take();
    REQUIRE(after.size() == before.size());
    std::set<std::size_t> differing;
    for (std::size_t i = 128; i < after.size(); ++i)
        if (after[i] != before[i])
            differing.insert((i - 128) / 16);
    // The first block of each of the five levels.
    CHECK(differing == std::set<std::size_t>{0, 16, 20, 21, 22});
    CHECK(openImage(borrowedSource(after))->readAll() == changed);
}

TEST_CASE("the quantiser finds the centres of clusters") {
    std::vector<Rgba> palette =
        choosePalette({{{10, 0, 0, 255}, 1}, {{14, 0, 0, 255}, 3}, {{200, 90, 0, 255}, 1}, {{200, 100, 0, 255}, 1}}, 2);
    std::ranges::sort(palette, {}, &Rgba::r);
    CHECK(palette == std::vector<Rgba>{{13, 0, 0, 255}, {200, 95, 0, 255}});
}

TEST_CASE("dithering keeps the mean") {
    int white = 0;
    mapColours(Image({64, 64}, {64, 64, 64, 255}), true, [&](Rgba wanted) {
        white += wanted.r >= 128 ? 1 : 0;
        return wanted.r >= 128 ? rgba(255, 255, 255) : rgba(0, 0, 0);
    });
    CHECK(std::abs(white - 64 * 64 / 4) < 80);
}

TEST_CASE("the difference picture is black only where pictures are equal") {
    const Image a({2, 1}, {5, 5, 5, 0});
    Image b({3, 1}, {5, 5, 5, 0});
    b.at(1, 0).g = 6;
    const Image difference = differencePicture(pictureOf(a), pictureOf(b))->readAll();
    CHECK(difference.at(0, 0) == rgba(0, 0, 0));
    CHECK(difference.at(1, 0).r > 128);
    CHECK(difference.at(2, 0) == rgba(255, 255, 255));
}
