#include "core/image/halving.h"
#include "tests/core/catch.h"

using namespace tessera;
using namespace tessera::test;

TEST_CASE("the mips of an odd side cover the whole picture, so that nothing drifts") {
    const int side = GENERATE(63, 95, 127);
    FloatImage level({side, 1});
    for (int x = 0; x < side; ++x)
        level.at(x, 0) = {std::abs(2 * x + 1 - side) < side / 3 ? 1.F : 0.F, x == side - 1 ? 1.F : 0.F, 0, 1};
    while (level.size().width > 1) {
        level = halved(level);
        const int width = level.size().width;
        double red = 0, moment = 0, green = 0;
        for (int x = 0; x < width; ++x) {
            red += level.at(x, 0)[0];
            moment += level.at(x, 0)[0] * (x + 0.5) / width;
            green += level.at(x, 0)[1];
        }
        CHECK(moment / red == Approx(0.5).margin(1e-4));
        CHECK(green / width == Approx(1.0 / side).margin(1e-5));
    }
}

TEST_CASE("a part of a mip equals that part of the whole mip") {
    const Size size = GENERATE(Size{21, 13}, Size{20, 13}, Size{16, 16});
    const Image image = noiseImage(size, 1);
    const Rect area{3, 2, 4, 3};
    for (const bool isMask : {false, true})
        CHECK(halvedPart(image.cropped(areaUnder(area, size)), size, area, isMask) ==
              halved(image, isMask).cropped(area));
}
