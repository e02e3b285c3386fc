#include "core/image/difference.h"
#include "tests/core/catch.h"

using namespace tessera;
using namespace tessera::test;

TEST_CASE("the difference picture is black only where pictures are equal") {
    const Image a({2, 1}, {5, 5, 5, 0});
    Image b({3, 1}, {5, 5, 5, 0});
    b.at(1, 0).g = 6;
    const Image difference = differencePicture(pictureOf(a), pictureOf(b))->readAll();
    CHECK(difference.at(0, 0) == rgba(0, 0, 0));
    CHECK(difference.at(1, 0).r > 128);
    CHECK(difference.at(2, 0) == rgba(255, 255, 255));
}
