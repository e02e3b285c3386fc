#pragma once

#include <algorithm>

namespace tessera::game {

/// A place on the game's canvas, in units from the bottom left.
struct Spot {
    double x = 0;
    double y = 0;

    Spot operator+(const Spot& other) const { return {x + other.x, y + other.y}; }
};

struct Box {
    Spot least;
    Spot most;

    static Box around(Spot centre, double width, double height) {
        return {centre + Spot{-width / 2, -height / 2}, centre + Spot{width / 2, height / 2}};
    }
    double width() const { return most.x - least.x; }
    double height() const { return most.y - least.y; }
    Box united(const Box& other) const {
        return {{std::min(least.x, other.least.x), std::min(least.y, other.least.y)},
                {std::max(most.x, other.most.x), std::max(most.y, other.most.y)}};
    }
};

/// The part of the canvas that every screen shows. A wider or higher screen shows more.
constexpr double canvasWidth = 1024;
constexpr double canvasHeight = 768;

} // namespace tessera::game
