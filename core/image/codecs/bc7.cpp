// The tables are those of the BC7 (BPTC) specification.
#include "core/image/codecs/block_compression.h"
#include "core/image/codecs/bptc.h"

namespace tessera {
namespace {

struct Mode {
    int subsets, partitionBits, rotationBits, selectorBits, colourBits, alphaBits;
    bool bitPerEndpoint, bitPerSubset;
    int indexBits, secondIndexBits;
};

constexpr std::array<Mode, 8> modes{{
    {3, 4, 0, 0, 4, 0, true, false, 3, 0},
    {2, 6, 0, 0, 6, 0, false, true, 3, 0},
    {3, 6, 0, 0, 5, 0, false, false, 2, 0},
    {2, 6, 0, 0, 7, 0, true, false, 2, 0},
    {1, 0, 2, 1, 5, 6, false, false, 2, 3},
    {1, 0, 2, 0, 7, 8, false, false, 2, 2},
    {1, 0, 0, 0, 7, 7, true, false, 4, 0},
    {2, 6, 0, 0, 5, 5, true, false, 2, 0},
}};

/// The subset of each pixel, of three: two bits a pixel.
constexpr std::array<std::uint32_t, 64> threeSubsets{
    0xAA685050, 0x6A5A5040, 0x5A5A4200, 0x5450A0A8, 0xA5A50000, 0xA0A05050, 0x5555A0A0, 0x5A5A5050,
    0xAA550000, 0xAA555500, 0xAAAA5500, 0x90909090, 0x94949494, 0xA4A4A4A4, 0xA9A59450, 0x2A0A4250,
    0xA5945040, 0x0A425054, 0xA5A5A500, 0x55A0A0A0, 0xA8A85454, 0x6A6A4040, 0xA4A45000, 0x1A1A0500,
    0x0050A4A4, 0xAAA59090, 0x14696914, 0x69691400, 0xA08585A0, 0xAA821414, 0x50A4A450, 0x6A5A0200,
    0xA9A58000, 0x5090A0A8, 0xA8A09050, 0x24242424, 0x00AA5500, 0x24924924, 0x24499224, 0x50A50A50,
    0x500AA550, 0xAAAA4444, 0x66660000, 0xA5A0A5A0, 0x50A050A0, 0x69286928, 0x44AAAA44, 0x66666600,
    0xAA444444, 0x54A854A8, 0x95809580, 0x96969600, 0xA85454A8, 0x80959580, 0xAA141414, 0x96960000,
    0xAAAA1414, 0xA05050A0, 0xA0A5A5A0, 0x96000000, 0x40804080, 0xA9A8A9A8, 0xAAAAAA44, 0x2A4A5254};

/// The pixel of a subset whose index is stored one bit short, as a hexadecimal digit for each partition.
constexpr std::string_view secondOfThree = "33ff83ff88666533338f336a588685ff8f356a8ff3f5ffff3f55585a5a8dfc33";
constexpr std::string_view thirdOfThree = "f883ff38fffffff8f8f3f8f83f6affa8f3faa89a6f8f3668f3ffffffffff3ff8";

using Endpoints = std::array<std::array<int, 4>, 6>;

Endpoints readEndpoints(bptc::Bits& bits, const Mode& mode) {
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

bool isAnchor(const Mode& mode, int partition, int pixel) {
    if (mode.subsets == 3 &&
        (pixel == bptc::hexDigit(secondOfThree[partition]) || pixel == bptc::hexDigit(thirdOfThree[partition])))
        return true;
    return pixel == 0 || (mode.subsets == 2 && pixel == bptc::hexDigit(bptc::secondOfTwo[partition]));
}

} // namespace

Block decodeBc7(const std::uint8_t* stored) {
    Block block{};
    if (stored[0] == 0)
        return block;
    const int modeNumber = std::countr_zero(stored[0]);
    const Mode& mode = modes[modeNumber];
    bptc::Bits bits(stored);
    bits.take(modeNumber + 1);
    const int partition = bits.take(mode.partitionBits);
    const int rotation = bits.take(mode.rotationBits);
    const bool swapIndices = bits.take(mode.selectorBits) != 0;
    const Endpoints endpoints = readEndpoints(bits, mode);

    std::array<int, 16> indices{};
    for (int i = 0; i < 16; ++i)
        indices[i] = bits.take(mode.indexBits - (isAnchor(mode, partition, i) ? 1 : 0));
    for (int i = 0; i < 16; ++i) {
        std::pair colourIndex{indices[i], mode.indexBits};
        std::pair alphaIndex = colourIndex;
        if (mode.secondIndexBits != 0)
            alphaIndex = {bits.take(mode.secondIndexBits - (i == 0 ? 1 : 0)), mode.secondIndexBits};
        if (swapIndices)
            std::swap(colourIndex, alphaIndex);
        const std::size_t subset = mode.subsets == 1   ? 0
                                   : mode.subsets == 2 ? bptc::twoSubsets[partition] >> i & 1
                                                       : threeSubsets[partition] >> (2 * i) & 3;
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
