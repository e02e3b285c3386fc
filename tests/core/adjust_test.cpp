#include "core/image/adjust.h"
#include "core/image/codecs/dds.h"
#include "core/image/halving.h"
#include "core/image/pyramid.h"
#include "tests/core/catch.h"

using namespace tessera;
using namespace tessera::test;

namespace {

Image withAlphaOf(Image image, std::uint8_t alpha) {
    for (Rgba& pixel : image.pixels())
        pixel.a = alpha;
    return image;
}

} // namespace

TEST_CASE("dropping alpha keeps colour and levels") {
    const Image image = noiseImage({9, 5}, 1);
    const TileSourcePtr opaque = withoutAlpha(withAllLevels(pictureOf(image), true));
    CHECK_FALSE(opaque->hasAlpha());
    CHECK(opaque->readAll() == withAlphaOf(image, 255));
    CHECK(opaque->read(1, opaque->bounds(1)) == halved(withAlphaOf(image, 255)));
    CHECK(openImage(memorySource(encodeImage(*opaque, Codec::Tga)))->readAll() == withAlphaOf(image, 255));
}

TEST_CASE("dropping alpha keeps values above 1") {
    MemorySink sink;
    ddsWriter(sink, {1, 1}, true)->writeFloats(std::array{8.0F, 1.6F, 0.0F, 0.2F});
    const ImageFilePtr file = openImage(memorySource(sink.take()));
    CHECK(withoutAlpha(file)->readFloats(0, {0, 0, 1, 1}, Progress::none()) == std::vector{8.0F, 1.6F, 0.0F, 1.0F});
}

TEST_CASE("bleeding gives clear pixels the nearest colour") {
    Image image({5, 1}, {9, 9, 9, 0});
    CHECK(bled(image) == image);
    image.at(0, 0) = {200, 0, 0, 255};
    image.at(4, 0) = {0, 0, 100, 1};
    const Image result = bled(image);
    CHECK(std::vector(result.pixels().begin(), result.pixels().end()) ==
          std::vector<Rgba>{{200, 0, 0, 255}, {200, 0, 0, 0}, {100, 0, 50, 0}, {0, 0, 100, 0}, {0, 0, 100, 1}});
}

TEST_CASE("resizing weights colour by alpha, unless that is a mask") {
    Image image({2, 2}, {0, 0, 200, 0});
    CHECK(resized(image, {5, 3}) == Image({5, 3}, {0, 0, 200, 0}));
    image.paste(Image({1, 2}, {200, 0, 0, 200}), {0, 0});
    CHECK(resized(image, {1, 1}).at(0, 0) == Rgba{200, 0, 0, 100});
    CHECK(resized(image, {1, 1}, true).at(0, 0) == Rgba{100, 0, 100, 100});
    CHECK(halved(image, true).at(0, 0) == Rgba{100, 0, 100, 100});
    CHECK(mentions(failureOf([&] { resized(image, {0, 4}); }), "no pixels"));
}

TEST_CASE("fitting keeps the aspect ratio, in the middle of the box") {
    const Rgba red{255, 0, 0, 255};
    Image expected({10, 10});
    expected.paste(Image({10, 4}, red), {0, 3});
    CHECK(fitted(Image({50, 20}, red), {10, 10}) == expected);
    CHECK(fitted(Image({1, 900}, red), {3, 3}).cropped({1, 0, 1, 3}) == Image({1, 3}, red));
}

TEST_CASE("blending is Porter and Duff's over") {
    const auto result = [](Rgba below, Rgba above) {
        return blended(Image({1, 1}, below), Image({2, 2}, above)).at(0, 0);
    };
    CHECK(result({0, 0, 255, 255}, {255, 0, 0, 51}) == Rgba{51, 0, 204, 255});
    CHECK(result({0, 0, 255, 85}, {255, 0, 0, 85}) == Rgba{153, 0, 102, 142});
    CHECK(result({1, 2, 3, 0}, {9, 9, 9, 0}) == Rgba{1, 2, 3, 0});
    CHECK(result({1, 2, 3, 0}, {9, 9, 9, 7}) == Rgba{9, 9, 9, 7});
}

TEST_CASE("what alpha is for") {
    const Image noise = noiseImage(GENERATE(Size{40, 40}, Size{1100, 1000}), 1);
    const auto use = [](const Image& image) {
        CHECK(alphaUseOf(*pictureOf(image), Progress::none()) == alphaUseOf(image));
        return alphaUseOf(image);
    };
    CHECK(use(withAlphaOf(noise, 255)) == AlphaUse::Opaque);
    CHECK(use(noise) == AlphaUse::Transparency);
    CHECK(use(Image(noise.size(), {255, 255, 255, 20})) == AlphaUse::Transparency);
    CHECK(use(withAlphaOf(noise, 0)) == AlphaUse::Mask);
    CHECK(use(Image(noise.size(), {255, 255, 255, 0})) == AlphaUse::Invisible);
}

TEST_CASE("real model textures are masks, and real sprites are not") {
    NEEDS_CORPUS();
    int masks = 0;
    const ArchivePtr patch = openArchive({openFile(corpus() / "meg/Patch.meg"), "Patch.meg"});
    for (const EntryPtr& entry : patch->entries()) {
        if (const TileSourcePtr picture = entry->picture()) {
            INFO(entry->name);
            // The others are pictures of planets.
            const bool isModels = !mentions(entry->name, "_MP_SPACE");
            CHECK((alphaUseOf(picture->readAll()) == AlphaUse::Mask) == isModels);
            CHECK((alphaUseOf(*picture, Progress::none()) == AlphaUse::Mask) == isModels);
            masks += isModels ? 1 : 0;
        }
    }
    CHECK(masks == 4);
    for (const auto& file : std::filesystem::directory_iterator(corpus() / "mtd/sprites")) {
        INFO(file.path().filename().string());
        CHECK(alphaUseOf(*openImage(openFile(file.path())), Progress::none()) != AlphaUse::Mask);
    }
}
