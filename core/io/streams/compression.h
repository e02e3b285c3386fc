#pragma once

#include "core/io/bytes.h"

namespace tessera {

/// zlib's CRC-32, continued from `crc`.
std::uint32_t crc32Of(ByteView bytes, std::uint32_t crc = 0);

/// zlib's Adler-32, which starts from 1.
std::uint32_t adler32Of(ByteView bytes, std::uint32_t sum);

/// A whole zlib stream. `level` runs from 1 to 12.
Bytes deflateZlib(ByteView bytes, int level);
/// Throws unless the zlib stream is sound and fills `into` exactly.
void inflateZlib(ByteView stream, ByteSpan into);
/// Like inflateZlib(), for a DEFLATE stream without zlib's wrapping.
Bytes inflateRaw(ByteView stream, std::size_t size);
/// No DEFLATE stream unpacks to more than this many times its size.
constexpr std::uint64_t deflateMaxRatio = 1032;

} // namespace tessera
