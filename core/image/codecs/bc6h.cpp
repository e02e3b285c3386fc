// The bit orders are those of the BC6H (BPTC float) specification.
#include "core/image/codecs/block_compression.h"
#include "core/image/codecs/bptc.h"
#include "core/image/codecs/small_float.h"

namespace tessera {
namespace {

/// Each field is a channel, an endpoint (w and x for the first subset, y and z for the second), and the first and last
/// of its bits in stored order, as hexadecimal digits.
constexpr std::array<std::pair<int, std::string_view>, 14> floatModeFields{{
    {0, "gy44 by44 bz44 rw09 gw09 bw09 rx04 gz44 gy03 gx04 bz00 gz03 bx04 bz11 by03 ry04 bz22 rz04 bz33"},
    {1, "gy55 gz45 rw06 bz01 by44 gw06 by55 bz22 gy44 bw06 bz33 bz54 rx05 gy03 gx05 gz03 bx05 by03 ry05 rz05"},
    {2, "rw09 gw09 bw09 rx04 rwaa gy03 gx03 gwaa bz00 gz03 bx03 bwaa bz11 by03 ry04 bz22 rz04 bz33"},
    {6, "rw09 gw09 bw09 rx03 rwaa gz44 gy03 gx04 gwaa gz03 bx03 bwaa bz11 by03 ry03 bz00 bz22 rz03 gy44 bz33"},
    {10, "rw09 gw09 bw09 rx03 rwaa by44 gy03 gx03 gwaa bz00 gz03 bx04 bwaa by03 ry03 bz12 rz03 bz43"},
    {14, "rw08 by44 gw08 gy44 bw08 bz44 rx04 gz44 gy03 gx04 bz00 gz03 bx04 bz11 by03 ry04 bz22 rz04 bz33"},
    {18, "rw07 gz44 by44 gw07 bz22 gy44 bw07 bz34 rx05 gy03 gx04 bz00 gz03 bx04 bz11 by03 ry05 rz05"},
    {22, "rw07 bz00 by44 gw07 gy54 bw07 gz55 bz44 rx04 gz44 gy03 gx05 gz03 bx04 bz11 by03 ry04 bz22 rz04 bz33"},
    {26, "rw07 bz11 by44 gw07 by55 gy44 bw07 bz54 rx04 gz44 gy03 gx04 bz00 gz03 bx05 by03 ry04 bz22 rz04 bz33"},
    {30, "rw05 gz44 bz01 by44 gw05 gy55 by55 bz22 gy44 bw05 gz55 bz33 bz54 rx05 gy03 gx05 gz03 bx05 by03 ry05 rz05"},
    {3, "rw09 gw09 bw09 rx09 gx09 bx09"},
    {7, "rw09 gw09 bw09 rx08 rwaa gx08 gwaa bx08 bwaa"},
    {11, "rw09 gw09 bw09 rx07 rwba gx07 gwba bx07 bwba"},
    {15, "rw09 gw09 bw09 rx03 rwfa gx03 gwfa bx03 bwfa"},
}};

/// By endpoint, then channel.
using FloatEndpoints = std::array<std::array<int, 3>, 4>;

struct FloatMode {
    struct Bit {
        int endpoint, channel, place;
    };
    /// Empty for a reserved mode.
    std::vector<Bit> bits;
    FloatEndpoints widths{};

    bool hasTwoSubsets() const { return widths[2][0] != 0; }
    /// Endpoints narrower than the first are differences from it.
    bool storesDifferences() const { return widths[1][0] < widths[0][0]; }
};

const FloatMode& floatMode(int number) {
    static const auto table = [] {
        std::array<FloatMode, 32> all;
        for (const auto& [code, fields] : floatModeFields) {
            for (std::size_t at = 0; at < fields.size(); at += 5) {
                const int channel = static_cast<int>(std::string_view("rgb").find(fields[at]));
                const int endpoint = fields[at + 1] - 'w';
                const int first = bptc::hexDigit(fields[at + 2]);
                const int last = bptc::hexDigit(fields[at + 3]);
                for (int i = 0; i <= std::abs(last - first); ++i) {
                    all[code].bits.push_back({endpoint, channel, first < last ? first + i : first - i});
                    ++all[code].widths[endpoint][channel];
                }
            }
        }
        return all;
    }();
    return table[number];
}

int signExtended(int value, int width) {
    const int sign = 1 << (width - 1);
    return (value ^ sign) - sign;
}

/// Stretches an endpoint of `width` bits to 16.
int unquantised(int value, int width, bool isSigned) {
    if (width == 16 || value == 0)
        return value;
    const int sizeBits = isSigned ? width - 1 : width;
    const int size = std::abs(value);
    const int stretched = size >= (1 << sizeBits) - 1 ? (isSigned ? 0x7FFF : 0xFFFF) : ((size << 16) + 0x8000) >> width;
    return value < 0 ? -stretched : stretched;
}

FloatEndpoints readFloatEndpoints(bptc::Bits& bits, const FloatMode& mode, bool isSigned) {
    FloatEndpoints stored{};
    for (const FloatMode::Bit& bit : mode.bits)
        stored[bit.endpoint][bit.channel] |= bits.take(1) << bit.place;
    const int width = mode.widths[0][0];
    FloatEndpoints endpoints{};
    for (int i = 0; i < (mode.hasTwoSubsets() ? 4 : 2); ++i) {
        for (int channel = 0; channel < 3; ++channel) {
            int value = stored[i][channel];
            if (i > 0 && mode.storesDifferences())
                value = (stored[0][channel] + signExtended(value, mode.widths[i][channel])) & ((1 << width) - 1);
            endpoints[i][channel] = unquantised(isSigned ? signExtended(value, width) : value, width, isSigned);
        }
    }
    return endpoints;
}

} // namespace

FloatBlock decodeBc6(const std::uint8_t* stored, bool isSigned) {
    FloatBlock block{};
    for (int i = 0; i < 16; ++i)
        block[4 * i + 3] = 1;
    bptc::Bits bits(stored);
    const FloatMode& mode = floatMode(bits.take(stored[0] & 2 ? 5 : 2));
    if (mode.bits.empty())
        return block;
    const FloatEndpoints endpoints = readFloatEndpoints(bits, mode, isSigned);
    const bool two = mode.hasTwoSubsets();
    const int partition = two ? bits.take(5) : 0;
    const int indexBits = two ? 3 : 4;
    for (int i = 0; i < 16; ++i) {
        const bool isShort = i == 0 || (two && i == bptc::hexDigit(bptc::secondOfTwo[partition]));
        const int index = bits.take(indexBits - (isShort ? 1 : 0));
        const std::size_t subset = two ? bptc::twoSubsets[partition] >> i & 1 : 0;
        for (int channel = 0; channel < 3; ++channel) {
            const int value =
                bptc::interpolate(endpoints[2 * subset][channel], endpoints[2 * subset + 1][channel], index, indexBits);
            // Scaled so that the top of the range is the largest finite half.
            const float size = fromSmallFloat(std::abs(value) * 31 >> (isSigned ? 5 : 6), 16);
            block[4 * i + channel] = value < 0 ? -size : size;
        }
    }
    return block;
}

} // namespace tessera
