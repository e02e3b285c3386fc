#include "core/image/adjust.h"
#include "core/image/codecs/dds.h"
#include "core/image/codecs/small_float.h"
#include "core/image/halving.h"
#include "core/image/texture/conversion.h"
#include "core/rules/judging.h"
#include "tests/core/catch.h"
#include "tests/core/texture_kinds.h"

using namespace tessera;
using namespace tessera::test;

namespace {

DdsFilePtr randomDds(const dds::Declaration& declared, Size size, int levels) {
    return openDds(memorySource(randomDdsBytes(declared, size, levels)));
}

Conversion replacing(const ImageFile& file, const Image& changed, const TextureOptions& options) {
    return {Texture(pictureOf(changed)),
            options,
            {.codec = Codec::Dds, .replaced = openImage(file.bytes())},
            Progress::none()};
}

ImageFilePtr rewritten(const ImageFile& file, const Image& changed, const TextureOptions& options = {}) {
    MemorySink sink;
    Progress progress;
    replacing(file, changed, options).write(sink, progress);
    return openImage(memorySource(sink.take()));
}

std::string warningsFor(const ImageFile& file, const Image& changed, const TextureOptions& options = {}) {
    return fmt::format("{}", fmt::join(linesOf(replacing(file, changed, options).losses()), "\n"));
}

int colourDistance(Rgba p, Rgba q) {
    return std::max({std::abs(p.r - q.r), std::abs(p.g - q.g), std::abs(p.b - q.b)});
}

} // namespace

TEST_CASE("a rewritten DDS keeps its encoding, its mips and the bytes of what did not change") {
    const dds::Declaration declared =
        GENERATE(byCode("DXT1"), byCode("DXT2"), byCode("DXT3"), byCode("DXT4"), byCode("DXT5"), byCode("RXGB"),
                 byCode("ATI1"), byCode("BC5S"), byDxgi(78), byDxgi(2), byDxgi(10), byDxgi(11), byDxgi(26), byDxgi(31),
                 byDxgi(89), byDxgi(83), byDxgi(99), dds::Declaration{dds::isRgb, 0, 16, {0xF800, 0x7E0, 0x1F, 0}},
                 dds::Declaration{dds::isRgb, 0, 24, {0xFF0000, 0xFF00, 0xFF, 0}},
                 dds::Declaration{dds::isLuminance | dds::hasAlpha, 0, 16, {0xFF, 0, 0, 0xFF00}});
    const auto file = randomDds(declared, {16, 12}, 3);
    INFO(file->encoding());
    Image changed = file->readAll();
    CHECK(rewritten(*file, changed)->bytes()->readAll() == file->bytes()->readAll());

    const Rgba colour = changed.at(13, 9);
    changed.paste(Image({8, 8}, colour), {0, 0});
    const ImageFilePtr after = rewritten(*file, changed, {.isFast = GENERATE(false, true)});
    CHECK(after->bytes()->head(file->levelOffset(0)) == file->bytes()->head(file->levelOffset(0)));
    CHECK(after->bytes()->size() == file->bytes()->size());
    CHECK(after->read(0, {8, 0, 8, 12}) == file->read(0, {8, 0, 8, 12}));
    CHECK(after->read(1, {4, 0, 4, 6}) == file->read(1, {4, 0, 4, 6}));
    for (const int level : {0, 1}) {
        const Rgba seen = after->read(level, {1, 1, 1, 1}).at(0, 0);
        CHECK(colourDistance(premultiplied(seen), premultiplied(colour)) <= (file->isLossy() ? 4 : 0));
        CHECK(seen.a == colour.a);
    }
}

TEST_CASE("a DDS that changes size keeps a whole chain whole") {
    const Image larger = noiseImage({32, 20}, 1);
    CHECK(rewritten(*randomDds(byDxgi(28), {8, 8}, 4), larger)->levelCount() == 6);
    CHECK(rewritten(*randomDds(byDxgi(28), {8, 8}, 2), larger)->levelCount() == 2);
    CHECK(rewritten(*randomDds(byDxgi(28), {8, 8}, 2), larger)->readAll() == larger);
    CHECK(rewritten(*randomDds(byCode("DXT5"), {64, 64}, 5), noiseImage({2, 2}, 1))->levelCount() == 2);
}

TEST_CASE("a rewrite says what it would lose") {
    const Image hidden({8, 8}, {255, 0, 0, 0});
    const auto dxt1 = randomDds(byCode("DXT1"), {8, 8}, 1);
    CHECK(warningsFor(*dxt1, dxt1->readAll()).empty());
    CHECK(mentions(warningsFor(*dxt1, hidden), "black"));
    CHECK(mentions(warningsFor(*dxt1, hidden, {.maskAlpha = true}), "alpha is lost"));
    CHECK(rewritten(*dxt1, hidden, {.maskAlpha = true})->readAll() == Image({8, 8}, {255, 0, 0, 255}));
    CHECK(mentions(replacing(*dxt1, Image({6, 8}), {}).problems().at(0).message, "multiples of 4"));
    CHECK(mentions(warningsFor(*randomDds(byCode("DXT4"), {8, 8}, 1), hidden), "black"));
    CHECK(warningsFor(*randomDds(byCode("DXT5"), {8, 8}, 4), hidden).empty());

    for (const auto& [number, words] : {std::pair{85, "lacks a channel"}, {95, "BC6H cannot be written"}}) {
        const auto file = randomDds(byDxgi(number), {8, 8}, 1);
        CHECK(mentions(warningsFor(*file, hidden), words));
        CHECK(rewritten(*file, hidden)->readAll() == hidden);
    }

    Bytes cube = randomDds(byCode("DXT5"), {8, 48}, 1)->bytes()->readAll();
    cube[12] = 8;
    cube[113] = 0xFE;
    const ImageFilePtr faces = openImage(memorySource(cube));
    CHECK(faces->surfaceName(3) == "-Y");
    CHECK(mentions(failureOf([&] { faces->surface(6); }), "no face"));
    CHECK(rewritten(*faces, hidden)->surface(5)->readAll() == faces->surface(5)->readAll());
    CHECK(mentions(warningsFor(*faces, Image({4, 4})), "6 faces"));
}

TEST_CASE("a real mask texture keeps its colour in every mip when a corner changes") {
    NEEDS_CORPUS();
    const ArchivePtr patch = openArchive({openFile(corpus() / "meg/Patch.meg"), "Patch.meg"});
    int tried = 0;
    for (const EntryPtr& entry : patch->entries()) {
        if (!entry->picture() || alphaUseOf(*entry->picture(), Progress::none()) != AlphaUse::Mask)
            continue;
        ++tried;
        const ImageFilePtr file = openImage(entry->bytes());
        Image changed = openImage(memorySource(encodeImage(*file, Codec::Png)))->readAll();
        constexpr int corner = 10;
        changed.paste(Image({corner, corner}, {200, 60, 60, 255}), {0, 0});
        CHECK(warningsFor(*file, changed).empty());
        const ImageFilePtr after = rewritten(*file, changed);
        CHECK(after->encoding() == "BC3 (DXT5)");
        REQUIRE(after->levelCount() == 10);
        for (int level = 0; level < 10; ++level, changed = halved(changed, true)) {
            INFO(entry->name << ", level " << level);
            // Where the corner reaches, the plain mean of the new picture; elsewhere, the old mip.
            const int reached = divideUp(corner, 1 << level);
            Image expected = file->read(level, file->bounds(level));
            expected.paste(changed.cropped({0, 0, reached, reached}), {0, 0});
            const Image now = after->read(level, file->bounds(level));
            const Rect touched =
                Rect{0, 0, divideUp(reached, 4) * 4, divideUp(reached, 4) * 4}.intersection(now.bounds());
            int inTouched = 0, elsewhere = 0;
            forEachCell(now.bounds(), {1, 1}, [&](int x, int y, const Rect&) {
                (touched.contains(Point{x, y}) ? inTouched : elsewhere) +=
                    colourDistance(expected.at(x, y), now.at(x, y));
            });
            CHECK(elsewhere == 0);
            // One step of a 5-bit channel on average, and two where the red corner shares a block's four colours.
            CHECK(inTouched <= (level < 6 ? 17 : 8) * touched.size().area());
        }
    }
    CHECK(tried == 4);
}

TEST_CASE("every finite small float survives the way there and back") {
    CHECK(fromSmallFloat(0x3C00, 16) == 1);
    CHECK(fromSmallFloat(0xFBFF, 16) == -65504);
    CHECK(fromSmallFloat(1, 16) == 0x1p-24F);
    CHECK(toSmallFloat(1e9F, 16) == 0x7BFF);
    int wrong = 0;
    for (const int bits : {10, 11, 16})
        for (std::uint32_t stored = 0; stored < 31U << smallFloatFractionBits(bits); ++stored)
            wrong += toSmallFloat(fromSmallFloat(stored, bits), bits) != stored ? 1 : 0;
    CHECK(wrong == 0);
}
