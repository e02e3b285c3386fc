#pragma once

#include "core/image/codecs/block_compression.h"
#include "core/image/codecs/bptc.h"

namespace tessera::bc7 {

// The tables are those of the BC7 (BPTC) specification.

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

constexpr bool isAnchor(const Mode& mode, int partition, int pixel) {
    if (mode.subsets == 3 &&
        (pixel == bptc::hexDigit(secondOfThree[partition]) || pixel == bptc::hexDigit(thirdOfThree[partition])))
        return true;
    return pixel == 0 || (mode.subsets == 2 && pixel == bptc::hexDigit(bptc::secondOfTwo[partition]));
}

constexpr int subsetOf(const Mode& mode, int partition, int pixel) {
    if (mode.subsets == 3)
        return static_cast<int>(threeSubsets[partition] >> (2 * pixel) & 3);
    return mode.subsets == 2 ? bptc::twoSubsets[partition] >> pixel & 1 : 0;
}

/// The two ends of the line that some pixels' colours are picked from.
struct Line {
    /// As they are stored, without the low bit.
    std::array<std::array<int, 4>, 2> ends{};
    std::array<int, 2> lowBits{};
};

/// All that a block stores.
struct Encoding {
    int mode = 6;
    int partition = 0;
    /// 0, or the channel that changes places with alpha, counted from 1.
    int rotation = 0;
    /// In mode 4, whether colour has the indices of 3 bits.
    bool swapsIndices = false;
    /// One for each subset. In modes 4 and 5, colour and then alpha.
    std::array<Line, 3> lines{};
    /// Those of colour, and in modes 4 and 5 those of alpha.
    std::array<std::array<int, 16>, 2> indices{};
};

void store(Encoding encoding, std::uint8_t* stored);
/// Exactly that colour in every pixel.
Encoding encodingOfColour(Rgba colour);
/// Searches the modes and partitions; with `fast`, only the likeliest. The result is the same on every processor.
Encoding search(const Block& pixels, bool fast);

} // namespace tessera::bc7
