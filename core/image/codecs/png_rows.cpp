#include "core/image/codecs/png_rows.h"

#include "core/io/compression.h"
#include "core/io/error.h"

namespace tessera {
namespace {

std::uint32_t bigEndianAt(ByteView bytes, std::size_t at) {
    return std::uint32_t{bytes[at]} << 24 | bytes[at + 1] << 16 | bytes[at + 2] << 8 | bytes[at + 3];
}

/// The IDAT chunks joined; nothing when a chunk is cut off or fails its CRC.
Bytes imageData(ByteView file) {
    Bytes data;
    for (ByteView rest = file.subspan(8); rest.size() >= 12;) {
        const std::size_t length = bigEndianAt(rest, 0);
        if (length > rest.size() - 12 || crc32Of(rest.subspan(4, length + 4)) != bigEndianAt(rest, 8 + length))
            return {};
        if (asText(rest.subspan(4, 4)) == "IDAT")
            appendBytes(data, rest.subspan(8, length));
        rest = rest.subspan(12 + length);
    }
    return data;
}

template <typename Predict>
void unfilter(const std::uint8_t* stored, const Rgba* above, Rgba* row, int width, Predict predict) {
    Rgba left{};
    Rgba corner{};
    for (int x = 0; x < width; corner = above[x++], stored += 4) {
        // Adds the four bytes at once, with no carry between them.
        const auto a = std::bit_cast<std::uint32_t>(predict(left, above[x], corner));
        const auto b = load<std::uint32_t>(stored);
        row[x] = left = std::bit_cast<Rgba>(((a & 0x7F7F7F7F) + (b & 0x7F7F7F7F)) ^ ((a ^ b) & 0x80808080));
    }
}

Rgba paethPixel(Rgba left, Rgba up, Rgba corner) {
    if (std::bit_cast<std::uint32_t>(up) == std::bit_cast<std::uint32_t>(corner))
        return left;
    return {paeth(left.r, up.r, corner.r), paeth(left.g, up.g, corner.g), paeth(left.b, up.b, corner.b),
            paeth(left.a, up.a, corner.a)};
}

} // namespace

Image decodePlainRgbaPng(ByteView file, Size size) {
    const std::size_t stride = 1 + std::size_t{4} * size.width;
    Bytes filtered(stride * size.height);
    try {
        inflateZlib(imageData(file), filtered);
    } catch (const Error&) {
        return {};
    }
    Image image(size);
    const Image blank({size.width, 1});
    for (int y = 0; y < size.height; ++y) {
        const auto with = [&](auto predict) {
            unfilter(&filtered[y * stride + 1], y == 0 ? blank.row(0) : image.row(y - 1), image.row(y), size.width,
                     predict);
        };
        switch (static_cast<PngFilter>(filtered[y * stride])) {
        case PngFilter::None:
            with([](Rgba, Rgba, Rgba) { return Rgba{}; });
            break;
        case PngFilter::Sub:
            with([](Rgba left, Rgba, Rgba) { return left; });
            break;
        case PngFilter::Up:
            with([](Rgba, Rgba up, Rgba) { return up; });
            break;
        case PngFilter::Average:
            with([](Rgba l, Rgba u, Rgba) {
                return rgba((l.r + u.r) / 2, (l.g + u.g) / 2, (l.b + u.b) / 2, (l.a + u.a) / 2);
            });
            break;
        case PngFilter::Paeth:
            with([](Rgba left, Rgba up, Rgba corner) { return paethPixel(left, up, corner); });
            break;
        default:
            return {};
        }
    }
    return image;
}

} // namespace tessera
