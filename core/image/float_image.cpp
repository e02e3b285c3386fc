#include "core/image/float_image.h"

namespace tessera {

FloatImage::FloatImage(Size size) : size_(size) {
    requireFitsInMemory(size);
    pixels_.resize(size.area());
}

FloatImage::FloatImage(Size size, std::span<const float> values) : FloatImage(size) {
    std::ranges::copy(values, this->values().begin());
}

FloatImage::FloatImage(const Image& bytes) : FloatImage(bytes.size()) {
    std::ranges::transform(bytes.bytes(), values().begin(),
                           [](std::uint8_t value) { return static_cast<float>(value) / 255; });
}

FloatImage FloatImage::cropped(const Rect& area) const {
    FloatImage part(area.size());
    part.paste(*this, -area.origin());
    return part;
}

void FloatImage::paste(const FloatImage& source, Point at) {
    const Rect area = Rect::at(at, source.size()).intersection(bounds());
    for (int y = area.y; y < area.bottom() && !area.empty(); ++y)
        std::copy_n(&source.at(area.x - at.x, y - at.y), area.width, &this->at(area.x, y));
}

} // namespace tessera
