#include "core/image/codecs/bc7_modes.h"
#include "core/image/codecs/dxt_search.h"
#include "core/io/error.h"

namespace tessera {
namespace {

std::uint64_t bc2AlphaOf(const Block& pixels) {
    std::uint64_t alphas = 0;
    for (int i = 0; i < 16; ++i)
        alphas |= static_cast<std::uint64_t>((pixels[i].a + 8) / 17) << (4 * i);
    return alphas;
}

bc7::Encoding bc7EncodingOf(const Block& pixels, bool fast) {
    const bool isOneColour = std::ranges::count(pixels, pixels[0]) == 16;
    return isOneColour ? bc7::encodingOfColour(pixels[0]) : bc7::search(pixels, fast);
}

} // namespace

Bytes encodeBlocks(BlockFormat format, std::span<const Block> blocks, bool fast) {
    if (!canEncode(format))
        fail(ErrorKind::Unsupported, "{} cannot be written", blockFormatName(format));
    const std::size_t each = blockBytes(format);
    Bytes stored(blocks.size() * each);
    if (blocks.empty())
        return stored;
    if (format == BlockFormat::Bc7) {
        for (std::size_t i = 0; i < blocks.size(); ++i)
            bc7::store(bc7EncodingOf(blocks[i], fast), &stored[i * each]);
    } else if (format > BlockFormat::Bc3) {
        const bool isSigned = format == BlockFormat::Bc4Signed || format == BlockFormat::Bc5Signed;
        for (std::size_t channel = 0; 8 * channel < each; ++channel)
            dxt::encodeChannel(blocks, static_cast<int>(channel), isSigned ? dxt::Ramp::Signed : dxt::Ramp::Unsigned,
                               &stored[8 * channel], each);
    } else {
        dxt::encodeColours(blocks, format == BlockFormat::Bc1, fast, &stored[each - 8], each);
        if (format == BlockFormat::Bc3)
            dxt::encodeChannel(blocks, 3, dxt::Ramp::Bc3Alpha, stored.data(), each);
        for (std::size_t i = 0; format == BlockFormat::Bc2 && i < blocks.size(); ++i)
            store(&stored[i * each], bc2AlphaOf(blocks[i]));
    }
    return stored;
}

} // namespace tessera
