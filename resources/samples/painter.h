#pragma once

#include "core/image/image.h"

#include <functional>

/// Just enough drawing for the samples: shapes as signed distances, and noise.
namespace tessera::samples {

/// Channels from 0 to 1.
struct Colour {
    double r = 0, g = 0, b = 0, a = 1;

    Colour lit(double by) const { return {r * by, g * by, b * by, a}; }
    Colour withAlpha(double alpha) const { return {r, g, b, alpha}; }
};

Colour fromHex(unsigned rgb);
Colour fromHue(double turns, double saturation, double value);
Colour mix(Colour from, Colour to, double amount);

/// Smooth noise from 0 to 1, the same on every machine. It repeats every `period` cells.
double noise(double x, double y, int seed, int octaves = 1, int period = 1 << 16);

/// Negative inside, in pixels.
using Shape = std::function<double(double x, double y)>;
using Shader = std::function<Colour(double x, double y)>;

Shape disc(double x, double y, double radius);
Shape roundedBox(double left, double top, double right, double bottom, double radius);
Shape polygon(std::vector<std::pair<double, double>> corners);
Shape outline(Shape shape, double width);

Image shaded(Size size, const Shader& shader);
/// Blends over what is there, with smooth edges.
void fill(Image& image, const Shape& shape, const Shader& shader);
void fill(Image& image, const Shape& shape, Colour colour);

} // namespace tessera::samples
