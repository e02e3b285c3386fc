#include "core/image/codecs/bc7_modes.h"

namespace tessera::bc7 {
namespace {

class BitWriter {
public:
    void put(int value, int count) {
        for (int bit = 0; bit < count; ++bit, ++position_)
            words_[position_ / 64] |= static_cast<std::uint64_t>(value >> bit & 1) << position_ % 64;
    }

    void copyTo(std::uint8_t* stored) const { std::memcpy(stored, words_.data(), sizeof words_); }

private:
    std::array<std::uint64_t, 2> words_{};
    int position_ = 0;
};

/// An anchor's index is stored without its top bit, so the line is turned round where that bit is set.
void clearAnchorBit(Line& line, std::array<int, 16>& indices, int indexBits, const Encoding& encoding, int subset) {
    const Mode& mode = modes[encoding.mode];
    const int last = (1 << indexBits) - 1;
    const auto isMember = [&](int pixel) { return subsetOf(mode, encoding.partition, pixel) == subset; };
    int anchor = 0;
    while (!isMember(anchor) || !isAnchor(mode, encoding.partition, anchor))
        ++anchor;
    if (indices[anchor] <= last / 2)
        return;
    std::swap(line.ends[0], line.ends[1]);
    std::swap(line.lowBits[0], line.lowBits[1]);
    for (int pixel = 0; pixel < 16; ++pixel)
        if (isMember(pixel))
            indices[pixel] = last - indices[pixel];
}

} // namespace

void store(Encoding encoding, std::uint8_t* stored) {
    const Mode& mode = modes[encoding.mode];
    const bool hasOwnAlpha = mode.secondIndexBits != 0;
    const std::size_t colourSet = encoding.swapsIndices ? 1 : 0;
    const std::array widths{mode.indexBits, mode.secondIndexBits};
    for (int subset = 0; subset < mode.subsets; ++subset)
        clearAnchorBit(encoding.lines[subset], encoding.indices[0], widths[colourSet], encoding, subset);
    if (hasOwnAlpha)
        clearAnchorBit(encoding.lines[1], encoding.indices[1], widths[1 - colourSet], encoding, 0);

    BitWriter bits;
    bits.put(1 << encoding.mode, encoding.mode + 1);
    bits.put(encoding.partition, mode.partitionBits);
    bits.put(encoding.rotation, mode.rotationBits);
    bits.put(static_cast<int>(colourSet), mode.selectorBits);
    for (int channel = 0; channel < 4; ++channel)
        for (int subset = 0; subset < mode.subsets; ++subset)
            for (const auto& end : encoding.lines[channel == 3 && hasOwnAlpha ? 1 : subset].ends)
                bits.put(end[channel], channel < 3 ? mode.colourBits : mode.alphaBits);
    for (int subset = 0; subset < mode.subsets; ++subset) {
        bits.put(encoding.lines[subset].lowBits[0], mode.bitPerEndpoint || mode.bitPerSubset ? 1 : 0);
        bits.put(encoding.lines[subset].lowBits[1], mode.bitPerEndpoint ? 1 : 0);
    }
    for (std::size_t set = 0; set < (hasOwnAlpha ? 2 : 1); ++set)
        for (int pixel = 0; pixel < 16; ++pixel)
            bits.put(encoding.indices[set ^ colourSet][pixel],
                     widths[set] - (isAnchor(mode, encoding.partition, pixel) ? 1 : 0));
    bits.copyTo(stored);
}

Encoding encodingOfColour(Rgba colour) {
    // In mode 5, a third of the way between two ends of 7 bits reaches every value of 8.
    static const auto endsOfValue = [] {
        std::array<std::array<int, 2>, 256> table{};
        const auto widened = [](int end) { return end << 1 | end >> 6; };
        for (int from = 0; from < 128; ++from)
            for (int to = std::max(0, from - 2); to <= std::min(127, from + 2); ++to)
                table[bptc::interpolate(widened(from), widened(to), 1, 2)] = {from, to};
        return table;
    }();
    Encoding encoding{.mode = 5};
    for (std::size_t end = 0; end < 2; ++end) {
        encoding.lines[0].ends[end] = {endsOfValue[colour.r][end], endsOfValue[colour.g][end],
                                       endsOfValue[colour.b][end]};
        encoding.lines[1].ends[end][3] = colour.a;
    }
    encoding.indices[0].fill(1);
    return encoding;
}

} // namespace tessera::bc7
