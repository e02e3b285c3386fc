#include "resources/samples/painter.h"

#include <cmath>

namespace tessera::samples {
namespace {

Rgba toPixel(Colour c) {
    const auto byte = [](double value) { return unitToByte(static_cast<float>(value)); };
    return {byte(c.r), byte(c.g), byte(c.b), byte(c.a)};
}

double lattice(int x, int y, int seed) {
    std::uint32_t h = unsigned(x) * 0x27D4EB2DU ^ unsigned(y) * 0x165667B1U ^ unsigned(seed) * 0x9E3779B9U;
    h = (h ^ h >> 15) * 0x85EBCA6BU;
    h = (h ^ h >> 13) * 0xC2B2AE35U;
    return (h >> 8) / 16777216.0;
}

} // namespace

Colour fromHex(unsigned rgb) {
    return {(rgb >> 16) / 255.0, (rgb >> 8 & 255) / 255.0, (rgb & 255) / 255.0};
}

Colour fromHue(double turns, double saturation, double value) {
    const auto channel = [&](double offset) {
        const double k = std::fmod(offset + turns * 6, 6);
        return value * (1 - saturation * std::clamp(std::min(k, 4 - k), 0.0, 1.0));
    };
    return {channel(5), channel(3), channel(1)};
}

Colour mix(Colour from, Colour to, double amount) {
    const double t = std::clamp(amount, 0.0, 1.0);
    return {std::lerp(from.r, to.r, t), std::lerp(from.g, to.g, t), std::lerp(from.b, to.b, t),
            std::lerp(from.a, to.a, t)};
}

double noise(double x, double y, int seed, int octaves, int period) {
    const auto ease = [](double t) { return t * t * (3 - 2 * t); };
    const double column = std::floor(x);
    const double row = std::floor(y);
    const auto at = [&](int dx, int dy) {
        return lattice((int(column) + dx) % period, (int(row) + dy) % period, seed);
    };
    const double top = at(0, 0) + (at(1, 0) - at(0, 0)) * ease(x - column);
    const double bottom = at(0, 1) + (at(1, 1) - at(0, 1)) * ease(x - column);
    const double value = top + (bottom - top) * ease(y - row);
    return octaves == 1 ? value : 0.52 * value + 0.48 * noise(2 * x, 2 * y, seed + 1, octaves - 1, 2 * period);
}

Shape disc(double x, double y, double radius) {
    return [=](double px, double py) { return std::hypot(px - x, py - y) - radius; };
}

Shape roundedBox(double left, double top, double right, double bottom, double radius) {
    return [=](double x, double y) {
        const double dx = std::max(left - x, x - right) + radius;
        const double dy = std::max(top - y, y - bottom) + radius;
        return std::hypot(std::max(dx, 0.0), std::max(dy, 0.0)) + std::min(std::max(dx, dy), 0.0) - radius;
    };
}

Shape polygon(std::vector<std::pair<double, double>> corners) {
    return [corners = std::move(corners)](double x, double y) {
        double nearest = 1e9;
        bool inside = false;
        for (std::size_t i = 0; i < corners.size(); ++i) {
            const auto [ax, ay] = corners[i];
            const auto [bx, by] = corners[(i + 1) % corners.size()];
            const double along = std::clamp(((x - ax) * (bx - ax) + (y - ay) * (by - ay)) /
                                                ((bx - ax) * (bx - ax) + (by - ay) * (by - ay)),
                                            0.0, 1.0);
            nearest = std::min(nearest, std::hypot(x - ax - along * (bx - ax), y - ay - along * (by - ay)));
            inside ^= (ay > y) != (by > y) && x < ax + (y - ay) / (by - ay) * (bx - ax);
        }
        return inside ? -nearest : nearest;
    };
}

Shape outline(Shape shape, double width) {
    return [shape = std::move(shape), width](double x, double y) { return std::abs(shape(x, y)) - width / 2; };
}

Image shaded(Size size, const Shader& shader) {
    Image image(size);
    forEachCell(image.bounds(), {1, 1},
                [&](int x, int y, const Rect&) { image.at(x, y) = toPixel(shader(x + 0.5, y + 0.5)); });
    return image;
}

void fill(Image& image, const Shape& shape, const Shader& shader) {
    forEachCell(image.bounds(), {1, 1}, [&](int x, int y, const Rect&) {
        const double coverage = std::min(0.5 - shape(x + 0.5, y + 0.5), 1.0);
        if (coverage <= 0)
            return;
        const Rgba old = image.at(x, y);
        const Colour colour = shader(x + 0.5, y + 0.5);
        const double over = colour.a * coverage;
        const double alpha = over + old.a / 255.0 * (1 - over);
        if (alpha > 0)
            image.at(x, y) =
                toPixel(mix({old.r / 255.0, old.g / 255.0, old.b / 255.0}, colour, over / alpha).withAlpha(alpha));
    });
}

void fill(Image& image, const Shape& shape, Colour colour) {
    fill(image, shape, [colour](double, double) { return colour; });
}

} // namespace tessera::samples
