#include "core/image/codecs/block_compression.h"
#include "core/io/error.h"

#include <squish.h>

#define STB_DXT_STATIC
#define STB_DXT_IMPLEMENTATION
#include "core/image/codecs/bc7_modes.h"

#include <stb_dxt.h>

namespace tessera {
namespace {

void encodeWithSquish(BlockFormat format, const Block& pixels, std::uint8_t* stored, int fit) {
    const int kind = format == BlockFormat::Bc1   ? squish::kDxt1
                     : format == BlockFormat::Bc2 ? squish::kDxt3
                                                  : squish::kDxt5;
    squish::Compress(reinterpret_cast<const squish::u8*>(pixels.data()), stored, kind | fit);
}

/// A BC4 block, which is also the alpha of BC3.
void encodeChannel(const Block& pixels, std::uint8_t Rgba::*channel, bool isSigned, std::uint8_t* stored) {
    std::array<std::uint8_t, 16> values{};
    // A signed -128 means the same as -127, so it is no endpoint.
    for (int i = 0; i < 16; ++i)
        values[i] = std::max<std::uint8_t>(pixels[i].*channel, isSigned ? 1 : 0);
    // Most alpha is one value throughout.
    if (std::ranges::count(values, values[0]) == 16)
        store(stored, std::uint64_t{values[0]} * 0x101);
    else
        stb_compress_bc4_block(stored, values.data());
    if (isSigned) {
        stored[0] ^= 0x80;
        stored[1] ^= 0x80;
    }
}

void encodeQuickly(BlockFormat format, Block pixels, std::uint8_t* stored) {
    if (format == BlockFormat::Bc3) {
        encodeChannel(pixels, &Rgba::a, false, stored);
    } else if (format == BlockFormat::Bc2) {
        std::uint64_t alphas = 0;
        for (int i = 0; i < 16; ++i)
            alphas |= static_cast<std::uint64_t>((pixels[i].a + 8) / 17) << (4 * i);
        store(stored, alphas);
    } else if (std::ranges::any_of(pixels, [](Rgba pixel) { return pixel.a < leastBc1Alpha; })) {
        // stb has no clear pixels.
        return encodeWithSquish(format, pixels, stored, squish::kColourRangeFit);
    }
    // stb compares whole pixels to find a block of one colour.
    for (Rgba& pixel : pixels)
        pixel.a = 255;
    stb_compress_dxt_block(stored + blockBytes(format) - 8, reinterpret_cast<const std::uint8_t*>(pixels.data()), 0,
                           STB_DXT_NORMAL);
}

} // namespace

void encodeBlock(BlockFormat format, const Block& pixels, std::uint8_t* stored, bool fast) {
    if (!canEncode(format))
        fail(ErrorKind::Unsupported, "{} cannot be written", blockFormatName(format));
    if (format <= BlockFormat::Bc3)
        return fast ? encodeQuickly(format, pixels, stored)
                    : encodeWithSquish(format, pixels, stored, squish::kColourClusterFit);
    if (format == BlockFormat::Bc7) {
        const bool isOneColour = std::ranges::count(pixels, pixels[0]) == 16;
        return bc7::store(isOneColour ? bc7::encodingOfColour(pixels[0]) : bc7::search(pixels, fast), stored);
    }
    const bool isSigned = format == BlockFormat::Bc4Signed || format == BlockFormat::Bc5Signed;
    encodeChannel(pixels, &Rgba::r, isSigned, stored);
    if (blockBytes(format) == 16)
        encodeChannel(pixels, &Rgba::g, isSigned, stored + 8);
}

} // namespace tessera
