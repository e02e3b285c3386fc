#pragma once

#include "core/io/bytes.h"

#include <array>

/// What BC6H and BC7 share. The tables are those of their specification.
namespace tessera::bptc {

/// The subset of each pixel, of two: one bit a pixel.
constexpr std::array<std::uint16_t, 64> twoSubsets{
    0xCCCC, 0x8888, 0xEEEE, 0xECC8, 0xC880, 0xFEEC, 0xFEC8, 0xEC80, 0xC800, 0xFFEC, 0xFE80, 0xE800, 0xFFE8,
    0xFF00, 0xFFF0, 0xF000, 0xF710, 0x008E, 0x7100, 0x08CE, 0x008C, 0x7310, 0x3100, 0x8CCE, 0x088C, 0x3110,
    0x6666, 0x366C, 0x17E8, 0x0FF0, 0x718E, 0x399C, 0xAAAA, 0xF0F0, 0x5A5A, 0x33CC, 0x3C3C, 0x55AA, 0x9696,
    0xA55A, 0x73CE, 0x13C8, 0x324C, 0x3BDC, 0x6996, 0xC33C, 0x9966, 0x0660, 0x0272, 0x04E4, 0x4E40, 0x2720,
    0xC936, 0x936C, 0x39C6, 0x639C, 0x9336, 0x9CC6, 0x817E, 0xE718, 0xCCF0, 0x0FCC, 0x7744, 0xEE22};

/// The pixel of the second subset whose index is stored one bit short, as a hexadecimal digit for each partition.
constexpr std::string_view secondOfTwo = "fffffffffffffffff282288f28228822ff6828ff28222ff66268ff22fffff22f";

constexpr int hexDigit(char digit) {
    return digit >= 'a' ? digit - 'a' + 10 : digit - '0';
}

class Bits {
public:
    explicit Bits(const std::uint8_t* stored)
        : low_(load<std::uint64_t>(stored)), high_(load<std::uint64_t>(stored + 8)) {}

    int take(int count) {
        if (count == 0)
            return 0;
        const auto value = static_cast<int>(low_ & ((1U << count) - 1));
        low_ = low_ >> count | high_ << (64 - count);
        high_ >>= count;
        return value;
    }

private:
    std::uint64_t low_;
    std::uint64_t high_;
};

inline int interpolate(int from, int to, int index, int indexBits) {
    const int last = (1 << indexBits) - 1;
    const int weight = (64 * index + last / 2) / last;
    return ((64 - weight) * from + weight * to + 32) >> 6;
}

} // namespace tessera::bptc
