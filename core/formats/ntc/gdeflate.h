#pragma once

#include "core/io/bytes.h"

namespace tessera::ntc {

/// Unpacks a GDeflate stream, which must hold exactly `size` bytes.
Bytes unpackGDeflate(ByteView stream, std::uint64_t size);

} // namespace tessera::ntc
