#pragma once

#include "core/image/image.h"

namespace tessera {

/// R, G, B and A, with 1 as full scale.
using FloatPixel = std::array<float, 4>;

/// Pixels of more than 8 bits a channel in memory, top row first.
class FloatImage {
public:
    FloatImage() = default;
    /// All zero. Throws past the limit on pixels in memory.
    explicit FloatImage(Size size);
    explicit FloatImage(const Image& bytes);
    /// From four values for each pixel.
    FloatImage(Size size, std::span<const float> values);

    Size size() const { return size_; }
    int width() const { return size_.width; }
    int height() const { return size_.height; }
    Rect bounds() const { return Rect::of(size_); }
    FloatPixel& at(int x, int y) { return pixels_[std::size_t{1} * y * size_.width + x]; }
    const FloatPixel& at(int x, int y) const { return pixels_[std::size_t{1} * y * size_.width + x]; }
    std::span<FloatPixel> pixels() { return pixels_; }
    std::span<const FloatPixel> pixels() const { return pixels_; }
    std::span<float> values() { return {reinterpret_cast<float*>(pixels_.data()), 4 * pixels_.size()}; }
    std::span<const float> values() const {
        return {reinterpret_cast<const float*>(pixels_.data()), 4 * pixels_.size()};
    }

    /// Parts of `area` outside the image come out as zero.
    FloatImage cropped(const Rect& area) const;
    /// Clipped to this image.
    void paste(const FloatImage& source, Point at);
    Image toBytes() const { return imageFromFloats(size_, values()); }

private:
    Size size_;
    std::vector<FloatPixel> pixels_;
};

/// As a file of 16 bits a channel would hold it. NaN gives 0.
inline std::uint16_t unitToWord(float value) {
    return static_cast<std::uint16_t>(roundToEven(std::min(value > 0 ? value : 0, 1.0F) * 65535));
}

} // namespace tessera
