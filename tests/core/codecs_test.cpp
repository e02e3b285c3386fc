#include "core/image/codecs/dds.h"
#include "core/image/texture/conversion.h"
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

TEST_CASE("a rewritten block-compressed file keeps the blocks that did not change") {
    const Bytes before =
        bytesOf(*packed(".dds", {importOfImage("a.png", noiseImage({16, 16}, 2))}, {{"dds-format", "dxt5"}})).at("");
    const ImageFilePtr file = openImage(borrowedSource(before));
    Image changed = file->readAll();
    changed.paste(Image({4, 4}, {255, 0, 0, 255}), {0, 0});
    MemorySink sink;
    Progress progress;
    Conversion(Texture(pictureOf(changed)), {}, {.codec = Codec::Dds, .replaced = file}, progress)
        .write(sink, progress);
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
