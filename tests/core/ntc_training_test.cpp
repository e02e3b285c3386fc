#include "core/archive/interim.h"
#include "core/archive/pack_source.h"
#include "core/formats/ntc/format/ntc_archive.h"
#include "core/formats/ntc/numbers.h"
#include "core/formats/ntc/training/build.h"
#include "core/formats/ntc/training/quality.h"
#include "resources/samples/art.h"
#include "tests/core/catch.h"

#include <cmath>

namespace tessera::ntc {

using namespace test;

namespace {

TargetsPtr targetsOfPicture(TileSourcePtr picture) {
    Progress progress;
    return loadTargets({{"a", {"a.png", nullptr, std::move(picture)}}}, progress);
}

/// Of red, green and blue.
double decibelsBetween(const Image& a, const Image& b) {
    double squares = 0;
    for (std::size_t i = 0; i < a.bytes().size(); ++i)
        squares += i % 4 == 3 ? 0 : std::pow(a.bytes()[i] - b.bytes()[i], 2);
    return 10 * std::log10(255.0 * 255 * 3 * static_cast<double>(a.pixels().size()) / squares);
}

Image decodedFirstTexture(const Bytes& file, Decoder decoder = Decoder::Tuned) {
    return texturePicture(std::make_shared<TextureSet>(borrowedSource(file)), 0, decoder)->readAll();
}

/// Grey, and finer than 8 bits.
class FineRamp final : public TileSource {
public:
    FineRamp(Size size, float start, float step) : TileSource(size), start_(start), step_(step) {}

    Precision precision() const override { return Precision::Word; }

    std::vector<float> readFloats(int, const Rect& area, const Progress&) const override {
        std::vector<float> values;
        forEachCell(area, {1, 1}, [&](int x, int, const Rect&) {
            const float grey = start_ + step_ * static_cast<float>(x);
            values.insert(values.end(), {grey, grey, grey, 1});
        });
        return values;
    }

private:
    Image decode(int level, const Rect& area, const Progress& progress) const override {
        return imageFromFloats(area.size(), readFloats(level, area, progress));
    }

    float start_;
    float step_;
};

} // namespace

TEST_CASE("half and E4M3 numbers are written as they are read") {
    for (int bits = 1; bits < 0x7F; ++bits)
        for (const int sign : {0, 0x80})
            CHECK(toE4M3(fromE4M3(static_cast<std::uint8_t>(bits | sign))) == (bits | sign));
    for (std::uint16_t bits = 0; bits < 0x7BFF; bits += 97) {
        CHECK(toHalf(fromHalf(bits)) == bits);
        CHECK(toHalf((fromHalf(bits) + fromHalf(bits + 1)) / 2) == bits + bits % 2);
    }
    CHECK(toHalf(-1e9F) == 0xFBFF);
}

TEST_CASE("the geometry of 512x512 is that of the specification's example") {
    const Geometry geometry({512, 512}, nearestShape(5));
    CHECK((geometry.grids.size() == 8 && geometry.grids[0] == Size{128, 128} && geometry.grids[7] == Size{1, 1}));
    std::vector<int> used;
    for (const Mip& mip : geometry.mips)
        used.push_back(mip.firstGrid.value());
    CHECK(used == std::vector{0, 0, 0, 2, 2, 4, 4, 6, 6, 6});
    CHECK((geometry.mips[0].positionScale == 0.125F && geometry.mips[0].positionLod == -0.75F));
    CHECK(Geometry({16384, 4096}, nearestShape(20)).grids.size() == 8);
}

TEST_CASE("the normal effort stays within 60 million samples up to 1024x1024") {
    for (const int side : {1, 300, 512, 777, 1024})
        CHECK(samplesFor({side, side}, Effort::Normal) <= 60'000'000);
}

TEST_CASE("mips of odd sizes are box-filtered by area, from all 16 bits") {
    const TargetsPtr targets = targetsOfPicture(std::make_shared<FineRamp>(Size{5, 3}, 0.0F, 10.0F / 65535));
    CHECK((targets->channels == 1 && targets->textures[0].format == ChannelFormat::Unorm16));
    CHECK(*targets->texel(0, 3, 2) == 30);
    // (0 + 10 + 20 / 2) / 2.5 and (20 / 2 + 30 + 40) / 2.5
    CHECK((*targets->texel(1, 0, 0) == 8 && *targets->texel(1, 1, 0) == 32 && *targets->texel(2, 0, 0) == 20));
}

TEST_CASE("a ramp within one 8-bit step survives training") {
    const auto ramp = std::make_shared<FineRamp>(Size{16, 16}, 0.5F, 1.0F / 255 / 16);
    Progress progress;
    const auto set = std::make_shared<TextureSet>(memorySource(trainSet(targetsOfPicture(ramp), {{}, 0}, progress)));
    const std::vector<float> got = texturePicture(set, 0)->readFloats(0, ramp->bounds(), progress);
    const std::vector<float> wanted = ramp->readFloats(0, ramp->bounds(), progress);
    float worst = 0;
    for (std::size_t i = 0; i < got.size(); i += 4)
        worst = std::max(worst, std::abs(got[i] - wanted[i]));
    CHECK(worst < 0.25F / 255);
}

TEST_CASE("what cannot be trained is refused from its header or its values") {
    CHECK(mentions(failureOf([] {
                       targetsOfPicture(std::make_shared<FineRamp>(Size{8193, 8192}, 0.0F, 0.0F));
                   }),
                   "8193x8192 is over the limit"));
    CHECK(mentions(failureOf([] {
                       targetsOfPicture(std::make_shared<FineRamp>(Size{4, 4}, 0.0F, 0.5F));
                   }),
                   "the value 1.5"));
}

TEST_CASE("the bytes depend neither on the threads nor on being watched", "[threads]") {
    const TargetsPtr targets = targetsOfPicture(pictureOf(samples::bricks(32, 1).cropped({0, 0, 29, 22})));
    const auto trainedOn = [&](unsigned threads, Progress& progress) {
        setThreadCount(threads);
        Bytes file = trainSet(targets, {{}, 0}, progress);
        setThreadCount(0);
        return file;
    };
    Progress alone;
    Progress watched;
    watched.watchInterim();
    const Bytes file = trainedOn(1, alone);
    CHECK((trainedOn(3, watched) == file));
    CHECK(alone.takeInterim() == nullptr);

    const auto last = std::static_pointer_cast<const Interim>(watched.takeInterim());
    REQUIRE((last && last->pictures.size() == 1));
    const Interim::Picture& picture = last->pictures[0];
    CHECK(last->bytes == file.size());
    CHECK(picture.original->readAll() == samples::bricks(32, 1).cropped({0, 0, 29, 22}));
    CHECK(picture.result->readAll() == decodedFirstTexture(file));
    CHECK(std::abs(picture.psnr - decibelsBetween(picture.original->readAll(), picture.result->readAll())) < 1e-6);
    CHECK(watched.takeInterim() == nullptr);
}

TEST_CASE("an early finish is brief, and gives both networks") {
    const Image picture = samples::sunset(32);
    Trainer trainer(targetsOfPicture(pictureOf(picture)), {{}, 1'400'000});
    for (int step = 0; step < 100; ++step)
        trainer.step();
    const double before = decibelsBetween(picture, decodedFirstTexture(trainer.file()));
    while (!trainer.schedule().isDone()) {
        trainer.finishEarly();
        trainer.step();
    }
    CHECK(trainer.schedule().stepsTaken() <= 300);
    CHECK(decibelsBetween(picture, decodedFirstTexture(trainer.file())) > before);
    CHECK(decibelsBetween(picture, decodedFirstTexture(trainer.file(), Decoder::Fp8)) > before);
}

TEST_CASE("cancelling ends a run") {
    Progress progress;
    progress.cancel();
    const PackSource source{"any", {importOfImage("a.png", samples::sunset(32))}};
    CHECK(mentions(failureOf([&] { ntc::format().pack(source, {}, progress); }), "cancelled"));
}

TEST_CASE("textures keep their ids through an edit, which leaves the earlier state alone") {
    const auto flat = [](const char* name, int grey) { return importOfImage(name, Image({2, 2}, rgba(grey, 9, 200))); };
    const Options quick{{"effort", "fast"}};
    Progress progress;
    const ArchivePtr first = packed(".ntc", {flat("a.png", 0), flat("b.png", 255)}, quick);
    const ArchivePtr second = first->withImports({flat("c.png", 90), flat("a.png", 170)}, quick, progress);
    REQUIRE(second->entries().size() == 3);
    CHECK(second->entries()[0]->id == first->entries()[0]->id);
    CHECK(second->entries()[1]->id == first->entries()[1]->id);
    CHECK(std::abs(pixelsOf(*second, "a").at(1, 1).r - 170) <= 2);
    CHECK(pixelsOf(*first, "a").at(1, 1).r <= 2);
    CHECK((first->lossesSince().empty() && second->lossesSince().size() == 1));
    CHECK(second->report().size() == 5);
}

} // namespace tessera::ntc
