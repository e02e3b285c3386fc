#include "core/image/codecs/png_rows.h"

#include "core/io/error.h"
#include "core/io/streams/compression.h"

#include <memory>

namespace tessera {
namespace {

std::uint32_t bigEndianAt(ByteView bytes, std::size_t at) {
    return std::uint32_t{bytes[at]} << 24 | bytes[at + 1] << 16 | bytes[at + 2] << 8 | bytes[at + 3];
}

/// The IDAT chunks joined; nothing when a chunk is cut off, fails its CRC or names a key colour.
Bytes imageData(ByteView file) {
    Bytes data;
    for (ByteView rest = file.subspan(8); rest.size() >= 12;) {
        const std::size_t length = bigEndianAt(rest, 0);
        if (length > rest.size() - 12 || crc32Of(rest.subspan(4, length + 4)) != bigEndianAt(rest, 8 + length))
            return {};
        const std::string_view type = asText(rest.subspan(4, 4));
        if (type == "tRNS")
            return {};
        if (type == "IDAT")
            appendBytes(data, rest.subspan(8, length));
        rest = rest.subspan(12 + length);
    }
    return data;
}

/// A pixel's four channels in the 16-bit quarters of a word, where sums and comparisons have room.
using Quarters = std::uint64_t;
constexpr Quarters channelBits = 0x00FF00FF00FF00FF;

Quarters spreadPixel(const std::uint8_t* pixel) {
    const Quarters word = load<std::uint32_t>(pixel);
    return (word | word << 24) & channelBits;
}

/// For each channel, `yes` where a <= b, and else `no`.
Quarters whereAtMost(Quarters a, Quarters b, Quarters yes, Quarters no) {
    constexpr Quarters tops = 0x8000800080008000;
    const Quarters holds = ((b | tops) - a) & tops;
    return no ^ ((yes ^ no) & (holds - (holds >> 15)));
}

/// The same choice as paeth(), told from where the corner lies against the other two.
Quarters paethOfQuarters(Quarters left, Quarters up, Quarters corner) {
    const Quarters sum = left + up;
    const Quarters low = whereAtMost(left, up, left, up);
    const Quarters high = sum - low;
    return whereAtMost(3 * corner, sum + low, high, whereAtMost(sum + high, 3 * corner, low, corner));
}

/// Reads four bytes for each pixel, so one byte past a row of RGB.
template <bool hasAlpha, typename Predict>
void unfilter(const std::uint8_t* stored, const Rgba* above, Rgba* row, int width, Predict predict) {
    Quarters left = 0;
    Quarters corner = 0;
    for (int x = 0; x < width; ++x, stored += hasAlpha ? 4 : 3) {
        const Quarters up = spreadPixel(reinterpret_cast<const std::uint8_t*>(above + x));
        left = (predict(left, up, corner) + spreadPixel(stored)) & channelBits;
        corner = up;
        const auto pixel = static_cast<std::uint32_t>(left | left >> 24);
        store(reinterpret_cast<std::uint8_t*>(row + x), hasAlpha ? pixel : pixel | 0xFF000000);
    }
}

void copyRow(const std::uint8_t* stored, Rgba* row, int width, bool hasAlpha) {
    auto* out = reinterpret_cast<std::uint8_t*>(row);
    if (hasAlpha) {
        std::memcpy(out, stored, std::size_t{4} * width);
        return;
    }
    for (; width > 4; width -= 4, stored += 12, out += 16)
        for (std::size_t i = 0; i < 4; ++i)
            store(out + 4 * i, load<std::uint32_t>(stored + 3 * i) | 0xFF000000);
    for (; width > 0; --width, stored += 3, out += 4)
        store(out, load<std::uint32_t>(stored) | 0xFF000000);
}

} // namespace

Image decodePlainPng(ByteView file, Size size, bool hasAlpha) {
    const std::size_t stride = 1 + std::size_t{hasAlpha ? 4U : 3U} * size.width;
    const std::size_t unpacked = stride * size.height;
    const auto filtered = std::make_unique_for_overwrite<std::uint8_t[]>(unpacked + 1);
    filtered[unpacked] = 0;
    try {
        inflateZlib(imageData(file), {filtered.get(), unpacked});
    } catch (const Error&) {
        return {};
    }
    Image image(size);
    const Image blank({size.width, 1});
    for (int y = 0; y < size.height; ++y) {
        const std::uint8_t* stored = &filtered[y * stride + 1];
        const auto with = [&](auto predict) {
            const Rgba* above = y == 0 ? blank.row(0) : image.row(y - 1);
            if (hasAlpha)
                unfilter<true>(stored, above, image.row(y), size.width, predict);
            else
                unfilter<false>(stored, above, image.row(y), size.width, predict);
        };
        switch (static_cast<PngFilter>(filtered[y * stride])) {
        case PngFilter::None:
            copyRow(stored, image.row(y), size.width, hasAlpha);
            break;
        case PngFilter::Sub:
            with([](Quarters left, Quarters, Quarters) { return left; });
            break;
        case PngFilter::Up:
            with([](Quarters, Quarters up, Quarters) { return up; });
            break;
        case PngFilter::Average:
            with([](Quarters left, Quarters up, Quarters) { return (left + up) >> 1 & channelBits; });
            break;
        case PngFilter::Paeth:
            with([](Quarters left, Quarters up, Quarters corner) { return paethOfQuarters(left, up, corner); });
            break;
        default:
            return {};
        }
    }
    return image;
}

} // namespace tessera
