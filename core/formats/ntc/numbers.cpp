#include "core/formats/ntc/numbers.h"

#include <cmath>

namespace tessera::ntc {
namespace {

constexpr float hlgA = 0.17883277F;
constexpr float hlgB = 0.28466892F;
constexpr float hlgC = 0.55991073F;

float toLinear(float value, ColourSpace space) {
    if (space == ColourSpace::Srgb)
        return value <= 0.04045F ? value / 12.92F : std::pow((value + 0.055F) / 1.055F, 2.4F);
    if (const float size = std::abs(value); space == ColourSpace::Hlg)
        return std::copysign(size < 0.5F ? 4 * size * size : std::exp((size - hlgC) / hlgA) + hlgB, value);
    return value;
}

float fromLinear(float value, ColourSpace space) {
    if (space == ColourSpace::Srgb)
        return value <= 0.0031308F ? 12.92F * value : 1.055F * std::pow(value, 1 / 2.4F) - 0.055F;
    if (const float size = std::abs(value); space == ColourSpace::Hlg)
        return std::copysign(size < 1 ? std::sqrt(size) / 2 : hlgA * std::log(size - hlgB) + hlgC, value);
    return value;
}

/// The exponent and mantissa fields for `size`, in a format whose least normal number is 2^leastExponent.
int magnitudeBits(float size, int mantissaBits, int leastExponent) {
    const int exponent = size > 0 ? std::max(std::ilogb(size), leastExponent) : leastExponent;
    // The leading one, and any carry from rounding, add to the exponent field.
    return ((exponent - leastExponent) << mantissaBits) +
           static_cast<int>(roundToEven(std::ldexp(size, mantissaBits - exponent)));
}

} // namespace

std::uint16_t toHalf(float value) {
    return static_cast<std::uint16_t>(magnitudeBits(std::min(std::abs(value), 65504.0F), 10, -14) |
                                      (value < 0 ? 0x8000 : 0));
}

std::uint8_t toE4M3(float value) {
    return static_cast<std::uint8_t>(magnitudeBits(std::min(std::abs(value), 448.0F), 3, -6) | (value < 0 ? 0x80 : 0));
}

float fromHalf(std::uint16_t bits) {
    const int exponent = bits >> 10 & 31;
    const auto mantissa = static_cast<float>(bits & 1023);
    const float size = exponent == 0   ? std::ldexp(mantissa, -24)
                       : exponent < 31 ? std::ldexp(1024 + mantissa, exponent - 25)
                       : mantissa == 0 ? INFINITY
                                       : NAN;
    return bits & 0x8000 ? -size : size;
}

float fromE4M3(std::uint8_t bits) {
    const int exponent = bits >> 3 & 15;
    const auto mantissa = static_cast<float>(bits & 7);
    const float size = (bits & 0x7F) == 0x7F ? NAN
                       : exponent == 0       ? std::ldexp(mantissa, -9)
                                             : std::ldexp(8 + mantissa, exponent - 10);
    return bits & 0x80 ? -size : size;
}

float roundToE4M3(float value) {
    const float limited = std::clamp(value, -448.0F, 448.0F);
    const auto exponent = std::max(std::bit_cast<std::uint32_t>(limited) >> 23 & 255, 127U - 6);
    const auto step = std::bit_cast<float>((exponent - 3) << 23);
    return roundToEven(limited / step) * step;
}

float readComponent(const std::uint8_t* stored, ChannelFormat format) {
    switch (format) {
    case ChannelFormat::Unorm16:
        return static_cast<float>(load<std::uint16_t>(stored)) / 65535;
    case ChannelFormat::Float16:
        return fromHalf(load<std::uint16_t>(stored));
    case ChannelFormat::Float32:
        return load<float>(stored);
    case ChannelFormat::Uint32:
        return static_cast<float>(load<std::uint32_t>(stored));
    default:
        return static_cast<float>(*stored) / 255;
    }
}

float convertSpace(float value, ColourSpace from, ColourSpace to) {
    return from == to ? value : fromLinear(toLinear(value, from), to);
}

float limitTo(ChannelFormat format, float value) {
    if (std::isnan(value))
        return 0;
    switch (format) {
    case ChannelFormat::Float16:
        return std::clamp(value, -65504.0F, 65504.0F);
    case ChannelFormat::Float32:
        return value;
    case ChannelFormat::Uint32:
        return std::trunc(std::max(value, 0.0F));
    default:
        return std::clamp(value, 0.0F, 1.0F);
    }
}

} // namespace tessera::ntc
