#include "resources/samples/art.h"

#include "resources/samples/painter.h"

#include <array>
#include <cmath>
#include <numbers>

namespace tessera::samples {
namespace {

/// A number from 0 to 1 for each `which` of a seed.
double pick(int seed, int which) {
    return noise(which, 0, seed);
}

Colour land(double height) {
    constexpr std::array<std::pair<double, unsigned>, 8> stops{{{0.0, 0x0B2545},
                                                                {0.40, 0x1B5C8C},
                                                                {0.475, 0x49A7BF},
                                                                {0.485, 0xD9CB96},
                                                                {0.51, 0x6A9E45},
                                                                {0.61, 0x2F6338},
                                                                {0.69, 0x7A6F62},
                                                                {0.77, 0xF4F6F8}}};
    std::size_t i = 1;
    while (i + 1 < stops.size() && height > stops[i].first)
        ++i;
    return mix(fromHex(stops[i - 1].second), fromHex(stops[i].second),
               (height - stops[i - 1].first) / (stops[i].first - stops[i - 1].first));
}

} // namespace

Image planet(int side, int seed) {
    Image image({side, side});
    const double centre = side / 2.0;
    const double radius = side * 0.42;
    const double hue = seed % 3 == 0 ? 0.56 : pick(seed, 0);
    fill(image, disc(centre, centre, centre), [&](double x, double y) {
        return fromHue(hue, 0.4, 1)
            .withAlpha(
                0.7 *
                std::pow(std::clamp((centre - std::hypot(x - centre, y - centre)) / (centre - radius), 0.0, 1.0), 2));
    });
    fill(image, disc(centre, centre, radius), [&](double x, double y) {
        const double u = (x - centre) / radius;
        const double v = (y - centre) / radius;
        const double depth = std::sqrt(std::max(0.0, 1 - u * u - v * v));
        const double grain = noise(9 + u / (1 + depth) * (seed % 3 == 1 ? 1 : 4),
                                   9 + v / (1 + depth) * (seed % 3 == 1 ? 9 : 4), seed, 4);
        const Colour surface =
            seed % 3 == 0 ? land(grain) : mix(fromHue(hue, 0.8, 0.5), fromHue(hue + 0.1, 0.35, 1), grain * 2.2 - 0.6);
        return surface.lit(0.2 + 1.05 * std::max(0.0, 0.7 * depth - 0.5 * u - 0.5 * v));
    });
    return image;
}

Image shipIcon(int side, int seed) {
    const double s = side;
    const double hue = std::array{0.58, 0.02, 0.11, 0.42}[seed % 4];
    Image image({side, side});
    const Shape plate = roundedBox(1.5, 1.5, s - 1.5, s - 1.5, s / 8);
    fill(image, plate, [&](double, double y) { return mix(fromHue(hue, 0.75, 0.5), fromHex(0x0B0F1C), y / s); });
    fill(image, outline(plate, 2), fromHue(hue, 0.55, 0.95));
    const double span = 0.2 + 0.18 * pick(seed, 1);
    const double tip = 0.35 + 0.45 * pick(seed, 2);
    const double body = 0.05 + 0.07 * pick(seed, 3);
    const std::vector<std::pair<double, double>> half{
        {0.02, 0.12}, {body, 0.32},      {body + 0.02, 0.4 + 0.2 * pick(seed, 4)},
        {span, tip},  {span, tip + 0.1}, {body, 0.78}};
    std::vector<std::pair<double, double>> hull;
    for (const auto& [x, y] : half) {
        hull.emplace_back(s * (0.5 + x), s * y);
        hull.emplace(hull.begin(), s * (0.5 - x), s * y);
    }
    fill(image, disc(s / 2, s * 0.8, s * 0.08), fromHue(hue, 0.6, 1).withAlpha(0.9));
    fill(image, polygon(hull),
         [&](double x, double y) { return fromHex(0xDDE3EC).lit((x < s / 2 ? 1.0 : 0.72) - 0.25 * y / s); });
    fill(image, roundedBox(s * 0.475, s * 0.3, s * 0.525, s * 0.45, s * 0.025), fromHue(hue, 0.8, 0.6));
    return image;
}

Image badge(int side, int seed) {
    const double centre = side / 2.0;
    const double hue = pick(seed, 0);
    const int points = 3 + seed % 5;
    std::vector<std::pair<double, double>> star;
    for (int i = 0; i < 2 * points; ++i) {
        const double reach = centre * (i % 2 == 0 ? 0.68 : 0.3);
        star.emplace_back(centre + reach * std::sin(i * std::numbers::pi / points),
                          centre - reach * std::cos(i * std::numbers::pi / points));
    }
    Image image({side, side});
    fill(image, disc(centre, centre, centre - 1),
         [&](double, double y) { return fromHue(hue, 0.7, 0.85 - 0.45 * y / side); });
    fill(image, outline(disc(centre, centre, centre - 2), 1.6), fromHue(hue, 0.3, 1));
    fill(image, polygon(star), fromHex(0xFFF6DA));
    return image;
}

Image button(Size size, int seed) {
    const double w = size.width;
    const double h = size.height;
    const double hue = pick(seed, 0);
    Image image(size);
    const Shape plate = roundedBox(1, 1, w - 1, h - 1, h / 3);
    fill(image, plate, fromHex(0x141B2D));
    fill(image, roundedBox(5, 5, w * (0.4 + 0.5 * pick(seed, 1)), h - 5, h / 5),
         [&](double x, double y) { return fromHue(hue + 0.12 * x / w, 0.7, y < h / 2 ? 1 : 0.8); });
    fill(image, outline(plate, 1.5), fromHue(hue, 0.4, 0.9));
    return image;
}

Image bricks(int side, int seed) {
    return shaded({side, side}, [=](double x, double y) {
        const double row = y / side * 8;
        const double column = x / side * 4 + std::floor(row) / 2;
        const bool mortar = std::fmod(row, 1) < 0.12 || std::fmod(column, 1) < 0.06;
        const Colour brick = fromHue(0.02 + 0.1 * pick(seed, 0), 0.7 - 0.5 * pick(seed, 1),
                                     0.5 + 0.3 * noise(std::floor(column), std::floor(row), seed, 1, 4));
        return (mortar ? fromHex(0xB8B2A6) : brick).lit(0.7 + 0.5 * noise(x / side * 16, y / side * 16, seed, 4, 16));
    });
}

Image planks(int side, int seed) {
    return shaded({side, side}, [=](double x, double y) {
        const double plank = x / side * 4;
        const double grain = noise(plank * 9, y / side * 2, seed + int(plank), 4);
        return mix(fromHex(0x5E3A1C), fromHex(0xD0A066), grain * 1.6 - 0.3).lit(std::fmod(plank, 1) < 0.05 ? 0.35 : 1);
    });
}

Image grate(int side) {
    return shaded({side, side}, [=](double x, double y) {
        const double hole = std::hypot(std::fmod(x / side * 4, 1) - 0.5, std::fmod(y / side * 4, 1) - 0.5);
        return hole < 0.33 ? Colour{0, 0, 0, 0}
                           : fromHex(0x8A97A6).lit((hole < 0.39 ? 0.5 : 0.75) + 0.4 * noise(x / 6, y / 6, 3, 3));
    });
}

Image veins(int side, int tile) {
    return shaded({side, side}, [=](double x, double y) {
        const double u = (x / side + tile) * 4;
        const double v = y / side * 4;
        const double off = std::min(std::abs(noise(u, v, 7, 3) - 0.5), std::abs(noise(u + 40, v, 17, 3) - 0.5));
        return off < 0.012 ? fromHex(0x4D4D4D).withAlpha(std::min(1.0, 2.02 - off / 0.006)) : Colour{0, 0, 0, 0};
    });
}

Image terrain(Size size, int seed) {
    const auto heightAt = [=](double x, double y) { return noise(x / 220, y / 220, seed, 7); };
    return shaded(size, [=](double x, double y) {
        const double height = heightAt(x, y);
        return land(height).lit(height < 0.48 ? 1 : 1 + 34 * (heightAt(x + 1, y + 1) - height));
    });
}

Image sunset(int side) {
    const double s = side;
    Image image = shaded({side, side}, [=](double, double y) {
        return mix(mix(fromHex(0x22265C), fromHex(0xD9537A), y / s * 2.6), fromHex(0xFFC46B), y / s * 3.5 - 1.3);
    });
    fill(image, disc(s * 0.62, s * 0.47, s * 0.13), fromHex(0xFFF1C9));
    for (int ridge = 0; ridge < 4; ++ridge)
        fill(
            image,
            [=](double x, double y) {
                return s * (0.42 + 0.11 * ridge + 0.24 * noise(x / s * 3, 0.5, 30 + 9 * ridge, 5)) - y;
            },
            mix(fromHex(0xA5517B), fromHex(0x161433), ridge / 3.0));
    return image;
}

Image rover(int frame, int frames) {
    const double angle = 2 * std::numbers::pi * frame / frames;
    const auto turned = [angle](const Shape& shape) -> Shape {
        return [=](double x, double y) {
            return shape((x - 64) * std::cos(angle) + (y - 64) * std::sin(angle),
                         (y - 64) * std::cos(angle) - (x - 64) * std::sin(angle));
        };
    };
    Image image({128, 128});
    for (const double side : {-21, 21})
        fill(image, turned(roundedBox(side - 7, -34, side + 7, 34, 5)), fromHex(0x2B2F36));
    fill(image, turned(roundedBox(-19, -28, 19, 30, 6)), fromHex(0xB59A5B));
    fill(image, turned(roundedBox(-3, -50, 3, 0, 2)), fromHex(0x59606B));
    fill(image, turned(disc(0, 4, 13)), fromHex(0x3FA34D));
    return image;
}

Image programIcon(int side) {
    struct Piece {
        double left, top, right, bottom;
        unsigned colour;
    };
    constexpr std::array<Piece, 5> pieces{{{3, 3, 9.5, 9.5, 0x3DA9FC},
                                           {10.5, 3, 13, 6, 0xFFC857},
                                           {10.5, 7, 13, 13, 0xEF5B7B},
                                           {3, 10.5, 6, 13, 0x4ED9A4},
                                           {7, 10.5, 9.5, 13, 0xF4F6F8}}};
    const double unit = side / 16.0;
    Image image({side, side});
    fill(image, roundedBox(0.5 * unit, 0.5 * unit, 15.5 * unit, 15.5 * unit, 3 * unit), fromHex(0x1C2541));
    for (const Piece& p : pieces)
        fill(image, roundedBox(p.left * unit, p.top * unit, p.right * unit, p.bottom * unit, 0.6 * unit),
             fromHex(p.colour));
    return image;
}

} // namespace tessera::samples
