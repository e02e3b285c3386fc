#include "core/atlas/packer.h"
#include "tests/core/catch.h"

#include <random>

using namespace tessera;
using namespace tessera::test;

namespace {

bool ringsAreClear(const std::vector<Size>& sizes, const AtlasLayout& layout, std::vector<Rect> taken = {}) {
    for (std::size_t i = 0; i < sizes.size(); ++i) {
        const Rect box = Rect::at(layout.positions[i], sizes[i]).grown(1);
        if (!Rect::of(layout.size).contains(box) ||
            std::ranges::any_of(taken, [&](const Rect& other) { return other.intersects(box); }))
            return false;
        taken.push_back(box);
    }
    return true;
}

} // namespace

TEST_CASE("packed rings overlap nothing, in each shape of atlas") {
    std::mt19937 random(GENERATE(1, 2, 3));
    std::vector<Size> sizes(300);
    std::ranges::generate(sizes, [&] { return Size{1 + int(random() % 60), 1 + int(random() % 40)}; });
    for (const AtlasShape& shape : {AtlasShape{}, AtlasShape{333}, AtlasShape{700, 500}}) {
        const AtlasLayout layout = packSprites(sizes, shape, Progress::none());
        CHECK(ringsAreClear(sizes, layout));
        CHECK(layout.size.width == shape.width.value_or(512));
    }
}

TEST_CASE("the atlas is the smallest power of two that fits") {
    const auto sizeFor = [](std::size_t count, Size each) {
        return packSprites(std::vector(count, each), {}, Progress::none()).size;
    };
    CHECK(sizeFor(16, {14, 14}) == Size{64, 64});
    CHECK(sizeFor(17, {14, 14}) == Size{128, 64});
    CHECK(sizeFor(1, {15, 200}) == Size{32, 256});
    CHECK(packSprites(std::vector(5, Size{8, 8}), {25}, Progress::none()).size == Size{25, 30});
}

TEST_CASE("placing grows the atlas only when it must") {
    const std::vector<Rect> taken{{0, 0, 32, 16}, {0, 16, 16, 16}};
    const AtlasLayout snug = placeSprites({{14, 14}}, taken, {32, 32}, Progress::none());
    CHECK(snug.size == Size{32, 32});
    CHECK(snug.positions[0] == Point{17, 17});
    const AtlasLayout grown = placeSprites({{15, 14}}, taken, {32, 32}, Progress::none());
    CHECK(grown.size == Size{64, 32});
    CHECK(ringsAreClear({{15, 14}}, grown, taken));
}

TEST_CASE("sprites that cannot fit are refused with the reason") {
    CHECK(mentions(failureOf([] { packSprites({{63, 4}}, {64, 64}, Progress::none()); }), "needs a width of 65"));
    CHECK(mentions(failureOf([] {
                       packSprites(std::vector(5, Size{30, 30}), {64, 64}, Progress::none());
                   }),
                   "cover 125%"));
    CHECK(mentions(failureOf([] {
                       placeSprites({{16383, 1}}, {}, {64, 64}, Progress::none());
                   }),
                   "the limit for an atlas"));
}
