#include "core/image/adjust.h"

#include <cmath>
#include <utility>

namespace tessera {
namespace {

/// Changes each pixel of a source on its own, and so keeps its shape.
class PixelFilter : public TileSource {
public:
    explicit PixelFilter(TileSourcePtr source) : TileSource(source->size()), source_(std::move(source)) {}

    int levelCount() const override { return source_->levelCount(); }
    Size tileSize() const override { return source_->tileSize(); }
    bool hasAlpha() const override { return source_->hasAlpha(); }
    Precision precision() const override { return source_->precision(); }

protected:
    TileSourcePtr source_;
};

class WithoutAlpha final : public PixelFilter {
public:
    using PixelFilter::PixelFilter;

    bool hasAlpha() const override { return false; }

    std::vector<float> readFloats(int level, const Rect& area, const Progress& progress) const override {
        std::vector<float> values = source_->readFloats(level, area, progress);
        for (std::size_t i = 3; i < values.size(); i += 4)
            values[i] = 1;
        return values;
    }

    void forEachBand(int level, const Rect& area, int rows, const Progress& progress,
                     const std::function<void(Image&)>& take) const override {
        if (!bounds(level).contains(area))
            return TileSource::forEachBand(level, area, rows, progress, take);
        source_->forEachBand(level, area, rows, progress, [&](Image& band) {
            band.makeOpaque();
            take(band);
        });
    }

private:
    Image decode(int level, const Rect& area, const Progress& progress) const override {
        Image image = source_->read(level, area, progress);
        image.makeOpaque();
        return image;
    }
};

class Exposed final : public PixelFilter {
public:
    Exposed(TileSourcePtr source, float stops) : PixelFilter(std::move(source)), gain_(std::exp2(stops)) {}

    std::vector<float> readFloats(int level, const Rect& area, const Progress& progress) const override {
        std::vector<float> values = source_->readFloats(level, area, progress);
        for (std::size_t i = 0; i < values.size(); ++i)
            values[i] *= i % 4 == 3 ? 1 : gain_;
        return values;
    }

private:
    Image decode(int level, const Rect& area, const Progress& progress) const override {
        return imageFromFloats(area.size(), readFloats(level, area, progress));
    }

    float gain_;
};

/// Colours the clear pixels ring by ring, outwards from those that show.
class Bleeder {
public:
    explicit Bleeder(Image& image) : image_(image), states_(image.pixels().size()) {
        std::ranges::transform(image.pixels(), states_.begin(),
                               [](Rgba pixel) { return pixel.a != 0 ? State::Coloured : State::Clear; });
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

    Rgba meanAround(Point at) {
        int red = 0, green = 0, blue = 0, total = 0;
        forEachAround(at, State::Coloured, [&](Point beside) {
            const Rgba pixel = image_.at(beside.x, beside.y);
            // The colour of a barely visible pixel is the least to be trusted.
            const int weight = std::max<int>(pixel.a, 1);
            red += pixel.r * weight;
            green += pixel.g * weight;
            blue += pixel.b * weight;
            total += weight;
        });
        total = std::max(total, 1);
        return rgba((red + total / 2) / total, (green + total / 2) / total, (blue + total / 2) / total, 0);
    }

    Image& image_;
    std::vector<State> states_;
    std::vector<Point> next_;
};

Rgba over(Rgba above, Rgba below) {
    if (above.a == 0)
        return below;
    const int upper = above.a * 255;
    const int lower = below.a * (255 - above.a);
    const int total = upper + lower;
    const auto mix = [&](std::uint8_t Rgba::*c) { return (above.*c * upper + below.*c * lower + total / 2) / total; };
    return rgba(mix(&Rgba::r), mix(&Rgba::g), mix(&Rgba::b), (total + 127) / 255);
}

} // namespace

TileSourcePtr withoutAlpha(TileSourcePtr source) {
    return std::make_shared<WithoutAlpha>(std::move(source));
}

TileSourcePtr exposed(TileSourcePtr source, float stops) {
    return std::make_shared<Exposed>(std::move(source), stops);
}

Image bled(Image image) {
    Bleeder(image).run();
    return image;
}

Image blended(Image below, const Image& above) {
    const Rect shared = below.bounds().intersection(above.bounds());
    for (int y = 0; y < shared.height; ++y)
        std::transform(above.row(y), above.row(y) + shared.width, below.row(y), below.row(y), over);
    return below;
}

} // namespace tessera
