#pragma once

#include "core/image/image.h"
#include "core/io/streams/byte_source.h"

#include <array>

/// The .mtx file itself. docs/dev/formats/mtx.md has the layout tables.
namespace tessera::mtx {

enum class Layout { Rle, V1, V2 };
constexpr std::array<const char*, 3> layoutNames{"rle", "v1", "v2"};

struct Header {
    Layout layout = Layout::V2;
    Size tile;
    /// In the rle layout, the colour of every pixel. The others only carry it.
    Rgba colour{76, 76, 76, 255};
    std::uint32_t seed = 0;
    Bytes reserved;
};

struct Index {
    Header header;
    std::vector<std::uint64_t> offsets;
};

bool hasMagic(ByteView head);
Index readIndex(const ByteSource& bytes);
/// The offset table follows at once.
Bytes writeHeader(const Header& header, std::size_t tileCount);

/// The payload that follows the length at `offset`.
ByteSourcePtr payloadAt(const ByteSourcePtr& bytes, std::uint64_t offset);
Image decodeTile(const Header& header, ByteView payload);
/// The rle layout keeps alpha alone.
Bytes encodeTile(const Header& header, const Image& tile);

} // namespace tessera::mtx
