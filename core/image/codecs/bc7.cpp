
#include "core/image/codecs/bc7_modes.h"
#include "core/image/codecs/block_compression.h"
#include "core/image/codecs/bptc.h"

namespace tessera {
namespace {

using Endpoints = std::array<std::array<int, 4>, 6>;

Endpoints readEndpoints(bptc::Bits& bits, const bc7::Mode& mode) {
    const int count = 2 * mode.subsets;
    const auto storedBits = [&](int channel) { return channel < 3 ? mode.colourBits : mode.alphaBits; };
    Endpoints endpoints{};
    for (int channel = 0; channel < 4; ++channel)
        for (int i = 0; i < count; ++i)
            endpoints[i][channel] = bits.take(storedBits(channel));
    const int extraBits = mode.bitPerEndpoint || mode.bitPerSubset ? 1 : 0;
    int lowBit = 0;
    for (int i = 0; i < count; ++i) {
        if (mode.bitPerEndpoint || (mode.bitPerSubset && i % 2 == 0))
            lowBit = bits.take(1);
        for (int channel = 0; channel < 4; ++channel) {
            const int width = storedBits(channel) + extraBits;
            const int value = (endpoints[i][channel] << extraBits | lowBit) << (8 - width);
            endpoints[i][channel] = storedBits(channel) == 0 ? 255 : value | value >> width;
        }
    }
    return endpoints;
}

} // namespace

Block decodeBc7(const std::uint8_t* stored) {
    Block block{};
    if (stored[0] == 0)
        return block;
    const int modeNumber = std::countr_zero(stored[0]);
    const bc7::Mode& mode = bc7::modes[modeNumber];
    bptc::Bits bits(stored);
    bits.take(modeNumber + 1);
    const int partition = bits.take(mode.partitionBits);
    const int rotation = bits.take(mode.rotationBits);
    const bool swapIndices = bits.take(mode.selectorBits) != 0;
    const Endpoints endpoints = readEndpoints(bits, mode);

    std::array<int, 16> indices{};
    for (int i = 0; i < 16; ++i)
        indices[i] = bits.take(mode.indexBits - (bc7::isAnchor(mode, partition, i) ? 1 : 0));
    for (int i = 0; i < 16; ++i) {
        std::pair colourIndex{indices[i], mode.indexBits};
        std::pair alphaIndex = colourIndex;
        if (mode.secondIndexBits != 0)
            alphaIndex = {bits.take(mode.secondIndexBits - (i == 0 ? 1 : 0)), mode.secondIndexBits};
        if (swapIndices)
            std::swap(colourIndex, alphaIndex);
        const std::size_t subset = bc7::subsetOf(mode, partition, i);
        std::array<int, 4> value{};
        for (int channel = 0; channel < 4; ++channel) {
            const auto [index, width] = channel < 3 ? colourIndex : alphaIndex;
            value[channel] =
                bptc::interpolate(endpoints[2 * subset][channel], endpoints[2 * subset + 1][channel], index, width);
        }
        if (rotation != 0)
            std::swap(value[rotation - 1], value[3]);
        block[i] = rgba(value[0], value[1], value[2], value[3]);
    }
    return block;
}

} // namespace tessera
