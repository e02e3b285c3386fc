#include "core/image/image.h"

#include "core/io/error.h"
#include "core/io/limits.h"

namespace tessera {

Image::Image(Size size) : size_(size) {
    requireFitsInMemory(size);
    // With a constant this becomes one memset, which resize() does not.
    pixels_ = std::vector(static_cast<std::size_t>(size.area()), Rgba{0, 0, 0, 0});
}

Image::Image(Size size, Rgba colour) : Image(size) {
    std::ranges::fill(pixels_, colour);
}

bool Image::operator==(const Image& other) const {
    return size_ == other.size_ && asText(bytes()) == asText(other.bytes());
}

Image Image::cropped(const Rect& area) const {
    Image part(area.size());
    part.paste(*this, -area.origin());
    return part;
}

void Image::paste(const Image& source, Point at) {
    const Rect area = Rect::at(at, source.size()).intersection(bounds());
    if (area.empty())
        return;
    for (int y = area.y; y < area.bottom(); ++y)
        std::copy_n(source.row(y - at.y) + (area.x - at.x), area.width, row(y) + area.x);
}

void Image::flipVertically() {
    Bytes spare(std::size_t{4} * width());
    for (int y = 0; y < height() / 2 && !spare.empty(); ++y) {
        std::memcpy(spare.data(), row(y), spare.size());
        std::memcpy(row(y), row(height() - 1 - y), spare.size());
        std::memcpy(row(height() - 1 - y), spare.data(), spare.size());
    }
}

void Image::makeOpaque() {
    for (Rgba& pixel : pixels_)
        pixel.a = 255;
}

bool Image::isOpaque() const {
    // Row by row, since a loop that may stop at any pixel does not vectorise.
    for (int y = 0; y < height(); ++y) {
        const auto* first = reinterpret_cast<const std::uint8_t*>(row(y));
        std::uint32_t common = UINT32_MAX;
        for (std::ptrdiff_t x = 0; x < width(); ++x)
            common &= load<std::uint32_t>(first + 4 * x);
        if (common >> 24 != 255)
            return false;
    }
    return true;
}

Size checkedSize(std::int64_t width, std::int64_t height) {
    if (width < 1 || height < 1)
        fail(ErrorKind::Damaged, "the size {}x{} has no pixels", width, height);
    if (static_cast<std::uint64_t>(std::max(width, height)) > limits::imageSide)
        fail(ErrorKind::OverLimit, "{}x{} is over the limit of {} pixels a side", width, height, limits::imageSide);
    return {static_cast<int>(width), static_cast<int>(height)};
}

void requireFitsInMemory(Size size) {
    if (static_cast<std::uint64_t>(size.area()) > limits::pixelsInMemory)
        fail(ErrorKind::OverLimit, "{}x{} is over the limit of {} pixels for a picture held in memory", size.width,
             size.height, limits::pixelsInMemory);
}

Rgba premultiplied(Rgba pixel) {
    const auto scaled = [&](int value) { return (value * pixel.a + 127) / 255; };
    return rgba(scaled(pixel.r), scaled(pixel.g), scaled(pixel.b), pixel.a);
}

Rgba unpremultiplied(Rgba pixel) {
    if (pixel.a == 0)
        return pixel;
    const auto scaled = [&](int value) { return std::min(255, (value * 255 + pixel.a / 2) / pixel.a); };
    return rgba(scaled(pixel.r), scaled(pixel.g), scaled(pixel.b), pixel.a);
}

Image imageFromFloats(Size size, std::span<const float> values) {
    Image image(size);
    std::ranges::transform(values, image.bytes().begin(), unitToByte);
    return image;
}

void swapRedBlue(const void* from, void* to, std::size_t pixels) {
    for (std::size_t i = 0; i < pixels; ++i) {
        const auto word = load<std::uint32_t>(static_cast<const std::uint8_t*>(from) + 4 * i);
        store(static_cast<std::uint8_t*>(to) + 4 * i, (word & 0xFF00FF00) | std::rotl(word & 0x00FF00FF, 16));
    }
}

} // namespace tessera
