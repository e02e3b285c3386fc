#include "core/image/adjust.h"

#include <utility>

namespace tessera {
namespace {

bool shows(Rgba pixel) {
    return pixel.a != 0;
}

bool shows(const FloatPixel& pixel) {
    return pixel[3] > 0;
}

// The colour of a barely visible pixel is the least to be trusted.
Rgba clearMeanOf(std::span<Rgba> pixels) {
    int red = 0, green = 0, blue = 0, total = 0;
    for (const Rgba pixel : pixels) {
        const int weight = std::max<int>(pixel.a, 1);
        red += pixel.r * weight;
        green += pixel.g * weight;
        blue += pixel.b * weight;
        total += weight;
    }
    total = std::max(total, 1);
    return rgba((red + total / 2) / total, (green + total / 2) / total, (blue + total / 2) / total, 0);
}

FloatPixel clearMeanOf(std::span<FloatPixel> pixels) {
    FloatPixel sum{};
    for (const FloatPixel& pixel : pixels) {
        const float weight = std::max(pixel[3], 1.0F / 255);
        sum = {sum[0] + pixel[0] * weight, sum[1] + pixel[1] * weight, sum[2] + pixel[2] * weight, sum[3] + weight};
    }
    return {sum[0] / sum[3], sum[1] / sum[3], sum[2] / sum[3], 0};
}

/// Colours the clear pixels ring by ring, outwards from those that show.
template <typename Pixels>
class Bleeder {
public:
    explicit Bleeder(Pixels& image) : image_(image), states_(image.pixels().size()) {
        std::ranges::transform(image.pixels(), states_.begin(),
                               [](const auto& pixel) { return shows(pixel) ? State::Coloured : State::Clear; });
    }

    void run() {
        for (int y = 0; y < image_.height(); ++y)
            for (int x = 0; x < image_.width(); ++x)
                if (state({x, y}) == State::Coloured)
                    queueAround({x, y});
        while (!next_.empty()) {
            const std::vector<Point> ring = std::exchange(next_, {});
            for (const Point at : ring)
                image_.at(at.x, at.y) = meanAround(at);
            for (const Point at : ring) {
                state(at) = State::Coloured;
                queueAround(at);
            }
        }
    }

private:
    enum class State : std::uint8_t { Clear, Queued, Coloured };

    State& state(Point at) { return states_[std::size_t{1} * at.y * image_.width() + at.x]; }

    template <typename Visit>
    void forEachAround(Point at, State wanted, Visit&& visit) {
        const Rect around = Rect::at(at, {1, 1}).grown(1).intersection(image_.bounds());
        for (int y = around.y; y < around.bottom(); ++y)
            for (int x = around.x; x < around.right(); ++x)
                if (state({x, y}) == wanted)
                    visit(Point{x, y});
    }

    void queueAround(Point at) {
        forEachAround(at, State::Clear, [&](Point beside) {
            state(beside) = State::Queued;
            next_.push_back(beside);
        });
    }

    auto meanAround(Point at) {
        std::array<typename decltype(Pixels().pixels())::value_type, 8> coloured{};
        std::size_t count = 0;
        forEachAround(at, State::Coloured, [&](Point beside) { coloured[count++] = image_.at(beside.x, beside.y); });
        return clearMeanOf(std::span(coloured).first(count));
    }

    Pixels& image_;
    std::vector<State> states_;
    std::vector<Point> next_;
};

} // namespace

Image bled(Image image) {
    Bleeder(image).run();
    return image;
}

FloatImage bled(FloatImage image) {
    Bleeder(image).run();
    return image;
}

} // namespace tessera
