#pragma once

#include "core/image/geometry.h"
#include "core/io/bytes.h"

#include <array>

namespace tessera {

/// Straight alpha: colour under alpha 0 is data, and is kept.
struct Rgba {
    std::uint8_t r, g, b, a;
    bool operator==(const Rgba&) const = default;
};

/// Builds a pixel from values known to lie within 0 to 255.
template <typename R, typename G, typename B, typename A = int>
constexpr Rgba rgba(R r, G g, B b, A a = 255) {
    return {static_cast<std::uint8_t>(r), static_cast<std::uint8_t>(g), static_cast<std::uint8_t>(b),
            static_cast<std::uint8_t>(a)};
}

/// Pixels in memory, top row first, without padding.
class Image {
public:
    Image() = default;
    /// All zero. Throws past the limit on pixels in memory.
    explicit Image(Size size);
    Image(Size size, Rgba colour);

    Size size() const { return size_; }
    int width() const { return size_.width; }
    int height() const { return size_.height; }
    Rect bounds() const { return Rect::of(size_); }

    Rgba* row(int y) { return pixels_.data() + std::ptrdiff_t{y} * size_.width; }
    const Rgba* row(int y) const { return pixels_.data() + std::ptrdiff_t{y} * size_.width; }
    Rgba& at(int x, int y) { return row(y)[x]; }
    Rgba at(int x, int y) const { return row(y)[x]; }

    std::span<Rgba> pixels() { return pixels_; }
    std::span<const Rgba> pixels() const { return pixels_; }
    ByteSpan bytes() { return {reinterpret_cast<std::uint8_t*>(pixels_.data()), pixels_.size() * 4}; }
    ByteView bytes() const { return {reinterpret_cast<const std::uint8_t*>(pixels_.data()), pixels_.size() * 4}; }

    bool operator==(const Image& other) const;

    /// Parts of `area` outside the image come out as zero.
    Image cropped(const Rect& area) const;
    /// Copies every byte, without blending, clipped to this image.
    void paste(const Image& source, Point at);
    void flipVertically();
    void makeOpaque();
    bool isOpaque() const;

private:
    Size size_;
    std::vector<Rgba> pixels_;
};

/// Throws unless both sides are from 1 to the limit.
Size checkedSize(std::int64_t width, std::int64_t height);
void requireFitsInMemory(Size size);

Rgba premultiplied(Rgba pixel);
/// Under alpha 0, the colour stays as stored.
Rgba unpremultiplied(Rgba pixel);

/// R, G, B, A with 1 as full scale.
inline std::array<float, 4> floatsOf(Rgba pixel) {
    const auto unit = [](std::uint8_t value) { return static_cast<float>(value) / 255; };
    return {unit(pixel.r), unit(pixel.g), unit(pixel.b), unit(pixel.a)};
}

/// From R, G, B, A with 1 as full scale, clamped and rounded to the nearest.
Image imageFromFloats(Size size, std::span<const float> values);

/// Swaps RGBA and BGRA. `from` and `to` may be the same.
void swapRedBlue(const void* from, void* to, std::size_t pixels);

/// Rounds to the nearest, ties to even, for magnitudes below 2^22. Unlike std::lrint it vectorises everywhere.
inline float roundToEven(float value) {
    constexpr float shifter = 12582912.0F;
    return value + shifter - shifter;
}

/// NaN gives 0.
inline std::uint8_t unitToByte(float value) {
    return static_cast<std::uint8_t>(roundToEven(std::min(value > 0 ? value : 0, 1.0F) * 255));
}

/// Scales a value from 0…max to 0…255, to the nearest.
constexpr std::uint8_t expandTo8Bits(std::uint64_t value, std::uint64_t max) {
    return static_cast<std::uint8_t>((value * 255 + max / 2) / max);
}

} // namespace tessera
