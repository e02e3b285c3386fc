#include "core/image/difference.h"

#include <cmath>

namespace tessera {
namespace {

int distance(Rgba p, Rgba q) {
    return std::max({std::abs(p.r - q.r), std::abs(p.g - q.g), std::abs(p.b - q.b), std::abs(p.a - q.a)});
}

/// What is no finite number differs by the full scale from anything else.
double distance(double p, double q, double fullScale) {
    const bool isEqual = p == q || (std::isnan(p) && std::isnan(q));
    return isEqual ? 0 : std::isfinite(p - q) ? std::abs(p - q) : fullScale;
}

class DifferencePicture final : public TileSource {
public:
    DifferencePicture(TileSourcePtr a, TileSourcePtr b, float gain)
        : TileSource(a->size()), a_(std::move(a)), b_(std::move(b)), gain_(gain) {}

    int levelCount() const override { return std::min(a_->levelCount(), b_->levelCount()); }
    bool hasAlpha() const override { return false; }

private:
    Image decode(int level, const Rect& area, const Progress& progress) const override {
        FloatImage image = a_->readPrecisely(level, area, progress);
        const FloatImage other = b_->readPrecisely(level, area, progress);
        for (std::size_t i = 0; i < image.pixels().size(); ++i) {
            FloatPixel& pixel = image.pixels()[i];
            const auto off = [&](std::size_t c) { return distance(pixel[c], other.pixels()[i][c], 1); };
            for (std::size_t c = 0; c < 3; ++c)
                pixel[c] = static_cast<float>(std::max(off(c), off(3))) * gain_;
            pixel[3] = 1;
        }
        return image.toBytes();
    }

    TileSourcePtr a_;
    TileSourcePtr b_;
    float gain_;
};

/// Hands both pictures to `take` in bands, as floats if `isPrecise`, until it returns false.
template <typename Take>
void forEachBandOfBoth(const TileSource& a, const TileSource& b, bool isPrecise, const Progress& progress,
                       const Take& take) {
    const int rows = smallBandRows(a.size().width);
    bool goesOn = true;
    for (int top = 0; goesOn && top < a.size().height; top += rows) {
        progress.throwIfCancelled();
        const Rect band = Rect{0, top, a.size().width, rows}.intersection(a.bounds());
        goesOn = isPrecise
                     ? take(a.readPrecisely(0, band, progress).values(), b.readPrecisely(0, band, progress).values())
                     : take(a.read(0, band, progress).bytes(), b.read(0, band, progress).bytes());
    }
}

double codeOf(std::uint8_t value) {
    return value;
}

double codeOf(float value) {
    return 255.0 * value;
}

} // namespace

bool haveSamePixels(const TileSource& a, const TileSource& b, const Progress& progress) {
    const Precision common = std::min(a.precision(), b.precision());
    bool isSame = a.size() == b.size();
    if (isSame)
        forEachBandOfBoth(a, b, common != Precision::Byte, progress, [&](auto first, auto second) {
            if (common == Precision::Word)
                return isSame = std::ranges::equal(first, second, {}, unitToWord, unitToWord);
            return isSame = std::ranges::equal(std::as_bytes(first), std::as_bytes(second));
        });
    return isSame;
}

PixelError errorBetween(const TileSource& a, const TileSource& b, const Progress& progress) {
    std::array<double, 4> squares{};
    PixelError error;
    bool usesColour = false, usesAlpha = false;
    const bool isPrecise = std::max(a.precision(), b.precision()) != Precision::Byte;
    forEachBandOfBoth(a, b, isPrecise, progress, [&](auto first, auto second) {
        for (std::size_t at = 0; at < first.size(); at += 4) {
            for (const auto* pixel : {&first[at], &second[at]}) {
                usesColour |= pixel[0] != pixel[1] || pixel[0] != pixel[2];
                usesAlpha |= codeOf(pixel[3]) != 255;
            }
            for (std::size_t c = 0; c < 4; ++c) {
                const double off = distance(codeOf(first[at + c]), codeOf(second[at + c]), 255);
                squares[c] += off * off;
                error.largest = std::max(error.largest, off);
            }
        }
        return true;
    });
    const double sum = squares[0] + (usesColour ? squares[1] + squares[2] : 0) + squares[3];
    const double count = static_cast<double>(a.size().area()) * ((usesColour ? 3 : 1) + (usesAlpha ? 1 : 0));
    error.psnr = sum == 0 ? INFINITY : 10 * std::log10(255.0 * 255 * count / sum);
    return error;
}

Loss lossBetween(const Image& a, const Image& b) {
    Loss loss;
    for (std::size_t i = 0; i < a.pixels().size(); ++i) {
        const int off = a.pixels()[i].a == 0 && b.pixels()[i].a == 0 ? 0 : distance(a.pixels()[i], b.pixels()[i]);
        loss.mean += off;
        loss.largest = std::max(loss.largest, off);
    }
    loss.mean /= static_cast<double>(a.pixels().size());
    return loss;
}

TileSourcePtr differencePicture(TileSourcePtr a, TileSourcePtr b, float gain) {
    return std::make_shared<DifferencePicture>(std::move(a), std::move(b), gain);
}

} // namespace tessera
