#include "core/formats/ntc/gdeflate.h"
#include "core/formats/ntc/numbers.h"
#include "core/formats/ntc/texture_set.h"
#include "core/image/difference.h"
#include "core/io/streams/compression.h"
#include "core/tasks/export.h"
#include "resources/samples/art.h"
#include "resources/samples/ntc_writer.h"
#include "tests/core/catch.h"
#include "tests/core/gdeflate_builder.h"
#include "tests/fuzz/exercises.h"

#include <hwy/targets.h>

#include <cmath>
#include <fstream>

namespace tessera::ntc {

using namespace test;

namespace {

/// Equal bits in the last layer's outputs mean equal integer sums in every layer.
bool tunedEqualsScalar(const TextureSet& set, int level, const Rect& area) {
    bool equal = true;
    const std::vector<float> scalar = set.evaluate(Decoder::Scalar, level, area);
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
        hwy::SetSupportedTargetsForTest(target | HWY_STATIC_TARGET);
        equal = equal && set.evaluate(Decoder::Tuned, level, area) == scalar;
    }
    hwy::SetSupportedTargetsForTest(0);
    // That list lacks the VNNI target, which only the decoder asks for.
    return equal && set.evaluate(Decoder::Tuned, level, area) == scalar;
}

} // namespace

TEST_CASE("the tuned decoder equals the scalar one on every instruction set") {
    const int features = GENERATE(4, 8, 16);
    const TextureSet set(memorySource(samples::randomNtc({150, 41}, features, features / 4, 7)));
    CHECK(tunedEqualsScalar(set, 0, {0, 0, 150, 9}));
    CHECK(tunedEqualsScalar(set, 0, {133, 36, 17, 5}));
}

TEST_CASE("the tuned decoder equals the scalar one in schemas 1 and 2") {
    const std::vector<Bytes> files = seeds().at("ntc");
    for (const int schema : {1, 2}) {
        const TextureSet set(borrowedSource(files[3 - schema]));
        REQUIRE(set.descriptor().schema == schema);
        CHECK(tunedEqualsScalar(set, 0, {0, 0, 16, 8}));
    }
}

TEST_CASE("the sample decodes to its picture") {
    const Image picture = samples::sunset(128);
    CHECK(lossBetween(
              picture,
              texturePicture(std::make_shared<TextureSet>(memorySource(samples::ntcOfPicture(picture))), 0)->readAll())
              .mean < 4);
}

TEST_CASE("only what is asked for is evaluated, and once for all textures") {
    const auto set = std::make_shared<TextureSet>(memorySource(samples::randomNtc({1024, 1024}, 8, 3, 1)));
    CHECK(set->evaluatedTexels() == 0);
    for (std::size_t texture = 0; texture < 3; ++texture)
        texturePicture(set, texture)->read(0, {256, 256, 256, 64});
    CHECK(set->evaluatedTexels() == 256 * 64);
}

TEST_CASE("E4M3 follows its definition") {
    CHECK(fromE4M3(0x01) == std::ldexp(1.0F, -9));
    CHECK(fromE4M3(0xFE) == -448);
    CHECK(std::isnan(fromE4M3(0x7F)));
    for (std::uint8_t code = 0; code < 0x7E; ++code) {
        const float middle = (fromE4M3(code) + fromE4M3(code + 1)) / 2;
        CHECK(roundToE4M3(middle) == fromE4M3(code + code % 2));
    }
    CHECK(roundToE4M3(1e9F) == 448);
}

TEST_CASE("GDeflate reads each kind of block, and refuses what reaches outside a tile") {
    const auto unpack = [](std::size_t size, const std::function<void(GDeflateBuilder&)>& build, std::size_t cut = 0) {
        GDeflateBuilder builder;
        build(builder);
        const Bytes stream = builder.finish(size);
        return std::string(asText(unpackGDeflate(ByteView(stream).first(cut != 0 ? cut : stream.size()), size)));
    };
    const std::string text(300, 'q');
    CHECK(unpack(300, [&](auto& b) { b.storedBlock(text); }) == text);
    CHECK(unpack(9, [](auto& b) { b.fixedBlock("abcd", 5, 2); }) == "abcdcdcdc");
    CHECK(unpack(7, [](auto& b) { b.dynamicBlock("dynamic"); }) == "dynamic");
    CHECK(mentions(failureOf([&] { unpack(5, [](auto& b) { b.fixedBlock("ab", 3, 3); }); }),
                   "copies from before the start"));
    CHECK(mentions(failureOf([&] {
                       unpack(
                           300, [&](auto& b) { b.storedBlock(text); }, 160);
                   }),
                   "reads past its end"));
    CHECK(mentions(failureOf([&] { unpack(6, [](auto& b) { b.fixedBlock("abcd", 5, 2); }); }), "too many bytes"));
}

TEST_CASE("streams packed by NVIDIA's compressor give their CRCs") {
    NEEDS_CORPUS()
    std::ifstream table(corpus() / "ntc/gdeflate/gdeflate_vectors.tsv");
    int streams = 0;
    for (std::string rest, file, level, size, crc; std::getline(table, rest) && table >> file >> level >> size >> crc;
         ++streams)
        CHECK(fmt::format("{:08x}", crc32Of(unpackGDeflate(readFile(corpus() / "ntc/gdeflate" / file),
                                                           std::stoull(size)))) == crc);
    CHECK(streams == 6);
}

TEST_CASE("the real set gives the page's test values, on both networks and both paths") {
    NEEDS_CORPUS()
    const auto set = std::make_shared<TextureSet>(openFile(corpus() / "ntc/colors.ntc"));
    const std::vector<float> z = set->evaluate(Decoder::Tuned, 0, {94, 50, 1, 1});
    const std::array expected{0.37368F, 0.37382F, 0.36929F, 1.0F};
    for (std::size_t c = 0; c < 4; ++c)
        CHECK(std::abs(z[c] - expected[c]) < 0.004F);
    CHECK(tunedEqualsScalar(*set, 2, {0, 0, 105, 106}));

    const Image int8 = texturePicture(set, 0)->readAll();
    const Image fp8 = texturePicture(set, 0, Decoder::Fp8)->readAll();
    double squares = 0;
    for (std::size_t i = 0; i < int8.bytes().size(); ++i)
        squares += i % 4 == 3 ? 0 : std::pow(int8.bytes()[i] - fp8.bytes()[i], 2);
    const double decibels = 10 * std::log10(255.0 * 255 * 3 * static_cast<double>(int8.pixels().size()) / squares);
    INFO(decibels << " dB");
    CHECK((decibels >= 50 && decibels < 70));
}

} // namespace tessera::ntc
