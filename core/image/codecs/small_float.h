#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

/// Floats with five bits of exponent: of 16 bits with a sign, or of 11 or 10 without.
namespace tessera {

constexpr int smallFloatFractionBits(int bits) {
    return bits == 16 ? 10 : bits - 5;
}

inline float fromSmallFloat(std::uint32_t stored, int bits) {
    const int fractionBits = smallFloatFractionBits(bits);
    const std::uint32_t exponent = stored >> fractionBits & 31;
    const std::uint32_t fraction = stored & ((1U << fractionBits) - 1);
    const float size =
        exponent == 0
            ? static_cast<float>(fraction) / static_cast<float>(1U << (14 + fractionBits))
            : std::bit_cast<float>((exponent == 31 ? 255 : exponent + 112) << 23 | fraction << (23 - fractionBits));
    return stored >> 15 != 0 ? -size : size;
}

/// To the nearest. What is too large becomes the largest, and NaN becomes 0.
inline std::uint32_t toSmallFloat(float value, int bits) {
    if (std::isnan(value) || value == 0 || (value < 0 && bits != 16))
        return 0;
    const int fractionBits = smallFloatFractionBits(bits);
    const float size = std::min(std::abs(value), 65536.0F);
    const int exponent = std::max(std::ilogb(size), -14);
    // The leading one of a normal number adds itself to the exponent.
    const auto stored = static_cast<std::uint32_t>(((exponent + 14) << fractionBits) +
                                                   std::lrint(std::ldexp(size, fractionBits - exponent)));
    return std::min(stored, (31U << fractionBits) - 1) | (value < 0 ? 0x8000 : 0);
}

} // namespace tessera
