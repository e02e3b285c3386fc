#pragma once

#include "core/formats/ntc/descriptor.h"

namespace tessera::ntc {

float fromHalf(std::uint16_t bits);
float fromE4M3(std::uint8_t bits);
/// These give the bits of the nearest value, ties to even, saturating.
std::uint16_t toHalf(float value);
std::uint8_t toE4M3(float value);
/// To the nearest E4M3 value, ties to even, saturating at 448.
float roundToE4M3(float value);

/// One stored component, with 1 as full scale for the UNORM formats.
float readComponent(const std::uint8_t* stored, ChannelFormat format);
float convertSpace(float value, ColourSpace from, ColourSpace to);
/// Into the range of the format; NaN becomes 0.
float limitTo(ChannelFormat format, float value);

} // namespace tessera::ntc
