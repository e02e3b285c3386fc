#include "core/image/codecs/image_file.h"
#include "core/image/statistics.h"
#include "tests/core/catch.h"

#include <cmath>

using namespace tessera;

TEST_CASE("statistics of bytes cover just the area") {
    Image image({4, 2}, {10, 0, 255, 255});
    image.at(1, 0).r = 40;
    image.at(3, 1).r = 200;
    const Statistics::Channel red = statisticsOf(*pictureOf(image), 0, {0, 0, 3, 1}, Progress::none()).channels[0];
    CHECK(std::array{red.least * 255, red.greatest * 255, std::round(red.mean * 255)} == std::array{10.0, 40.0, 20.0});
    CHECK((red.bins[10] == 2 && red.bins[40] == 1 && red.bins[200] == 0));
}

TEST_CASE("statistics of floats reach past 1, and count NaN apart") {
    const FloatImage image({3, 1}, std::array{-1.0F, 0.0F, 0.0F, 1.0F, 27.0F, 0.0F, 0.0F, 1.0F, NAN, 0.0F, 0.0F, 1.0F});
    const Statistics all = statisticsOf(*pictureOf(image, Precision::Float), 0, image.bounds(), Progress::none());
    const Statistics::Channel& red = all.channels[0];
    CHECK(std::array{all.low, all.high, red.least, red.greatest, red.mean} == std::array{-1.0, 27.0, -1.0, 27.0, 13.0});
    CHECK((red.others == 1 && red.bins.front() == 1 && red.bins.back() == 1));
}

TEST_CASE("statistics of a 16-bit PNG have its precision") {
    FloatImage image({3, 3});
    image.at(1, 2)[0] = 30847.0F / 65535;
    image.at(1, 0)[0] = 1;
    const ImageFilePtr file = openImage(memorySource(encodeImage(*pictureOf(image, Precision::Word), Codec::Png)));
    CHECK(std::lround(statisticsOf(*file, 0, {1, 1, 2, 2}, Progress::none()).channels[0].greatest * 65535) == 30847);
}
