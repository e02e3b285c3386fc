#include "core/image/quantise.h"
#include "tests/core/catch.h"

#include <set>

using namespace tessera;
using namespace tessera::test;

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
