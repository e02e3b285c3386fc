#include "core/image/difference.h"
#include "tests/core/catch.h"

using namespace tessera;
using namespace tessera::test;

TEST_CASE("the difference picture is each channel's difference times the gain, with that of alpha in grey") {
    const Image a({3, 1}, {5, 5, 5, 0});
    Image b = a;
    b.at(1, 0).g = 6;
    b.at(2, 0).a = 2;
    const Image difference = differencePicture(pictureOf(a), pictureOf(b), 10)->readAll();
    CHECK(difference.at(0, 0) == rgba(0, 0, 0));
    CHECK(difference.at(1, 0) == rgba(0, 10, 0));
    CHECK(difference.at(2, 0) == rgba(20, 20, 20));
}
