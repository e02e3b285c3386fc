#include "core/archive/atlas.h"
#include "core/image/halving.h"
#include "core/image/mosaic.h"
#include "core/image/pyramid.h"
#include "tests/core/catch.h"

using namespace tessera;
using namespace tessera::test;

namespace {

class Counted final : public TileSource {
public:
    Counted(Size size, Rgba colour, Precision precision = Precision::Byte)
        : TileSource(size), colour_(colour), precision_(precision) {}
    Precision precision() const override { return precision_; }
    RowStorage rowStorage() const override { return {true, true}; }

    mutable std::atomic<std::int64_t> pixelsRead = 0;

private:
    Image decode(int, const Rect& area, const Progress&) const override {
        pixelsRead += area.size().area();
        return {area.size(), colour_};
    }

    Rgba colour_;
    Precision precision_;
};

} // namespace

TEST_CASE("a glimpse samples a large picture, and all its coarse levels read it once") {
    const Rgba colour{9, 8, 7, 255};
    const auto source = std::make_shared<Counted>(Size{4096, 4352}, colour);
    const TileSourcePtr pyramid = withAllLevels(source);
    CHECK(roughViewOf(*pyramid, 5, pyramid->bounds(5), {}, Progress::none())->pixels == Image({128, 136}, colour));
    CHECK(source->pixelsRead.exchange(0) < source->size().area() / 20);
    parallelFor(4, [&](std::size_t i) { pyramid->read(static_cast<int>(i) + 2, {0, 0, 1024, 1088}); });
    CHECK(source->pixelsRead == source->size().area());
}

TEST_CASE("all the coarse levels of a float picture read it once") {
    const auto source = std::make_shared<Counted>(Size{1024, 768}, Rgba{255, 0, 0, 255}, Precision::Float);
    const TileSourcePtr pyramid = withAllLevels(source);
    for (const int level : {4, 1, 2})
        CHECK(pyramid->readPrecisely(level, pyramid->bounds(level), Progress::none()).at(9, 9) ==
              FloatPixel{1, 0, 0, 1});
    CHECK(source->pixelsRead == source->size().area());
}

TEST_CASE("painting a .mega changes only the tiles under the paint") {
    Progress progress;
    const TempFolder folder;
    writeSparseMega(folder / "a.mega", 512);
    const ArchivePtr before = openStored({folder / "a.mega"}).archive;
    const ArchivePtr after =
        before->as<Paintable>()->painted(importOfImage("b.png", noiseImage({8, 8}, 2)), {130, 10}, progress);
    CHECK(after->entries()[0]->picture()->changesSince(*before->entries()[0]->picture()) ==
          std::vector<Rect>{{128, 0, 128, 128}});
}

TEST_CASE("the tiles of a mosaic keep their reductions when an edit moves them") {
    std::vector<Survey::PartPtr> parts(6);
    std::ranges::generate(parts, [] { return std::make_shared<Survey::Part>(); });
    std::atomic<int> decoded = 0;
    const auto strip = [&](int first) {
        const auto decode = [&decoded, first](std::size_t i) {
            ++decoded;
            return Image({64, 64}, rgba(first + i, 0, 0));
        };
        return withAllLevels(
            mosaicPicture({{64, 64}, 6 - first, 6 - first}, decode, {parts.begin() + first, parts.end()}));
    };
    CHECK(strip(0)->read(6, {5, 0, 1, 1}).at(0, 0).r == 5);
    strip(0)->read(6, {0, 0, 6, 1});
    CHECK(strip(2)->read(6, {0, 0, 1, 1}).at(0, 0).r == 2);
    CHECK(decoded == 6);
}

TEST_CASE("a ring that is wrong in any one pixel is found, also where it straddles two bands") {
    Progress progress;
    const ArchivePtr atlas =
        packed(".mtd", {importOfImage("a.png", Image({3, 64}, {1, 2, 3, 255}))}, {{"size", "16384x128"}});
    const int top = GENERATE(1, 32, 33);
    const ArchivePtr moved = atlas->as<Atlas>()->moved({atlas->entries()[0]->id}, {0, top - 1}, progress);
    const auto files = sourcesOf(*moved);
    const Image image = openImage(files.at(".tga"))->readAll();
    const auto problemsWith = [&](const Image& pixels) {
        const ByteSourcePtr tga = memorySource(encodeImage(*pictureOf(pixels), Codec::Tga));
        return openArchive(
                   {files.at(""), "a.mtd", [&](const std::string& role) { return role == ".tga" ? tga : nullptr; }})
            ->pixelProblems(std::nullopt, progress)
            .size();
    };
    CHECK(problemsWith(image) == 0);
    for (const Point at : {Point{2, top - 1}, {2, top + 64}, {0, 64}, {4, 63}}) {
        Image damaged = image;
        damaged.at(at.x, at.y).r ^= 1;
        CHECK(problemsWith(damaged) == 1);
    }
}
