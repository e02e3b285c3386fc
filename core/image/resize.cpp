#include "core/image/adjust.h"

#define STB_IMAGE_RESIZE_STATIC
#define STB_IMAGE_RESIZE_IMPLEMENTATION
// Debian 12 has only the first version, and newer systems may have only the second.
#if __has_include(<stb_image_resize.h>)
#include <stb_image_resize.h>
#else
#include <stb_image_resize2.h>
#endif

namespace tessera {
namespace {

bool resample(const Image& from, Image& to, bool maskAlpha) {
#if __has_include(<stb_image_resize.h>)
    return stbir_resize_uint8_generic(from.bytes().data(), from.width(), from.height(), 0, to.bytes().data(),
                                      to.width(), to.height(), 0, 4, maskAlpha ? STBIR_ALPHA_CHANNEL_NONE : 3, 0,
                                      STBIR_EDGE_CLAMP, STBIR_FILTER_CATMULLROM, STBIR_COLORSPACE_LINEAR, nullptr) != 0;
#else
    return stbir_resize(from.bytes().data(), from.width(), from.height(), 0, to.bytes().data(), to.width(), to.height(),
                        0, maskAlpha ? STBIR_4CHANNEL : STBIR_RGBA, STBIR_TYPE_UINT8, STBIR_EDGE_CLAMP,
                        STBIR_FILTER_CATMULLROM) != nullptr;
#endif
}

bool resample(const FloatImage& from, FloatImage& to, bool maskAlpha) {
#if __has_include(<stb_image_resize.h>)
    const bool isDone =
        stbir_resize_float_generic(from.values().data(), from.width(), from.height(), 0, to.values().data(), to.width(),
                                   to.height(), 0, 4, maskAlpha ? STBIR_ALPHA_CHANNEL_NONE : 3, 0, STBIR_EDGE_CLAMP,
                                   STBIR_FILTER_CATMULLROM, STBIR_COLORSPACE_LINEAR, nullptr) != 0;
#else
    const bool isDone = stbir_resize(from.values().data(), from.width(), from.height(), 0, to.values().data(),
                                     to.width(), to.height(), 0, maskAlpha ? STBIR_4CHANNEL : STBIR_RGBA,
                                     STBIR_TYPE_FLOAT, STBIR_EDGE_CLAMP, STBIR_FILTER_CATMULLROM) != nullptr;
#endif
    // The filter overshoots at edges, which beside a bright light would give negative colours.
    FloatPixel lowest = from.pixels().front();
    FloatPixel highest = lowest;
    for (const FloatPixel& pixel : from.pixels()) {
        for (std::size_t c = 0; c < 4; ++c) {
            lowest[c] = std::min(lowest[c], pixel[c]);
            highest[c] = std::max(highest[c], pixel[c]);
        }
    }
    for (FloatPixel& pixel : to.pixels())
        for (std::size_t c = 0; c < 4; ++c)
            pixel[c] = std::min(std::max(pixel[c], lowest[c]), highest[c]);
    return isDone;
}

template <typename Pixels>
Pixels resizedPixels(const Pixels& image, Size size, bool maskAlpha) {
    checkedSize(image.width(), image.height());
    if (size == image.size())
        return image;
    Pixels result(checkedSize(size.width, size.height));
    if (!resample(image, result, maskAlpha))
        throw std::bad_alloc();
    return result;
}

template <typename Pixels>
Pixels fittedPixels(const Pixels& image, Size box, bool maskAlpha) {
    checkedSize(image.width(), image.height());
    Pixels result(checkedSize(box.width, box.height));
    const auto scaled = [](std::int64_t side, int to, int from) {
        return std::max<std::int64_t>(1, (side * to + from / 2) / from);
    };
    const Size size{
        static_cast<int>(std::min<std::int64_t>(box.width, scaled(image.width(), box.height, image.height()))),
        static_cast<int>(std::min<std::int64_t>(box.height, scaled(image.height(), box.width, image.width())))};
    result.paste(resizedPixels(image, size, maskAlpha), {(box.width - size.width) / 2, (box.height - size.height) / 2});
    return result;
}

} // namespace

Image resized(const Image& image, Size size, bool maskAlpha) {
    return resizedPixels(image, size, maskAlpha);
}

FloatImage resized(const FloatImage& image, Size size, bool maskAlpha) {
    return resizedPixels(image, size, maskAlpha);
}

Image fitted(const Image& image, Size box, bool maskAlpha) {
    return fittedPixels(image, box, maskAlpha);
}

FloatImage fitted(const FloatImage& image, Size box, bool maskAlpha) {
    return fittedPixels(image, box, maskAlpha);
}

} // namespace tessera
