#pragma once

#include "core/image/codecs/block_compression.h"

/// The two kinds of 8-byte block that BC1 to BC5 are made of. Each function writes one for each of `blocks`, `stride`
/// bytes apart. A block's bytes depend neither on its neighbours nor on the processor.
namespace tessera::dxt {

/// Only BC1 has blocks of three colours, and clear pixels.
void encodeColours(std::span<const Block> blocks, bool isBc1, bool fast, std::uint8_t* stored, std::size_t stride);

/// How a decoder reads a block of one channel.
enum class Ramp { Bc3Alpha, Unsigned, Signed };
/// `channel` counts from 0 for red.
void encodeChannel(std::span<const Block> blocks, int channel, Ramp ramp, std::uint8_t* stored, std::size_t stride);

} // namespace tessera::dxt
