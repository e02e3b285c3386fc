#include "core/formats/mtx/layout.h"

#include "core/io/streams/compression.h"
#include "core/io/streams/reader.h"

namespace tessera::mtx {
namespace {

constexpr std::size_t runBytes = 3;
constexpr std::size_t longestRun = 0xFFFF;

std::uint64_t headerBytes(Layout layout) {
    return layout == Layout::Rle ? 64 : layout == Layout::V1 ? 66 : 67;
}

/// How well the offset table and the first payload make sense in a layout.
int plausibility(const ByteSource& bytes, Layout layout, std::uint64_t count) {
    const std::uint64_t tableEnd = headerBytes(layout) + 8 * count;
    if (count == 0 || tableEnd > bytes.size())
        return tableEnd == bytes.size() ? 1 : 0;
    const auto first = load<std::uint64_t>(bytes.read(headerBytes(layout), 8).data());
    const int score = first == tableEnd ? 2 : 0;
    if (first < tableEnd || first > bytes.size() - 6)
        return score;
    const Bytes start = bytes.read(first, 6);
    const auto length = load<std::uint32_t>(start.data());
    const bool isZlib = (start[4] & 15) == 8 && (start[4] << 8 | start[5]) % 31 == 0;
    return score +
           (length <= bytes.size() - first - 4 && (layout == Layout::Rle ? length % runBytes == 0 : isZlib) ? 1 : 0);
}

Image decodeRuns(const Header& header, ByteView runs) {
    std::int64_t covered = 0;
    for (std::size_t at = 0; at + runBytes <= runs.size(); at += runBytes)
        covered += load<std::uint16_t>(&runs[at + 1]);
    if (covered != header.tile.area() || runs.size() % runBytes != 0)
        fail(ErrorKind::Damaged, "its {} bytes of runs cover {} pixels, but a tile has {}", runs.size(), covered,
             header.tile.area());
    Image tile(header.tile);
    Rgba* out = tile.row(0);
    for (std::size_t at = 0; at < runs.size(); at += runBytes)
        out = std::fill_n(out, load<std::uint16_t>(&runs[at + 1]),
                          Rgba{header.colour.r, header.colour.g, header.colour.b, runs[at]});
    return tile;
}

} // namespace

bool hasMagic(ByteView head) {
    return asText(head).starts_with("MTX1");
}

Index readIndex(const ByteSource& bytes) {
    Reader reader(bytes, "the MTX header");
    if (!hasMagic(reader.bytes(4)))
        fail(ErrorKind::NotThisFormat, "this is not an MTX archive: it does not start with MTX1");
    const std::uint32_t version = reader.u32();
    if (version != 1 && version != 2)
        fail(ErrorKind::Unsupported, "MTX version {} is not supported", version);
    Index index;
    Header& header = index.header;
    const std::uint32_t width = reader.u32();
    header.tile = checkedSize(width, version == 2 ? reader.u32() : width);
    requireFitsInMemory(header.tile);
    const std::uint32_t count = reader.u32();
    header.colour = {reader.u8(), reader.u8(), reader.u8(), 255};
    header.seed = reader.u32();
    reader.requireRecords(count, 8);
    if (version == 1) {
        const int asRle = plausibility(bytes, Layout::Rle, count);
        const int asV1 = plausibility(bytes, Layout::V1, count);
        if (asRle == 0 && asV1 == 0)
            fail(ErrorKind::Damaged, "the offset table is truncated, or fits neither a 64-byte nor a 66-byte header");
        header.layout = asRle > asV1 ? Layout::Rle : Layout::V1;
    }
    appendBytes(header.reserved, reader.bytes(headerBytes(header.layout) - reader.position()));
    while (index.offsets.size() < count)
        index.offsets.push_back(reader.u64());
    return index;
}

Bytes writeHeader(const Header& header, std::size_t tileCount) {
    Bytes bytes{'M', 'T', 'X', '1'};
    if (header.layout == Layout::V2)
        append<std::uint32_t>(bytes, 2, header.tile.width, header.tile.height, tileCount);
    else
        append<std::uint32_t>(bytes, 1, header.tile.width, tileCount);
    append<std::uint8_t>(bytes, header.colour.r, header.colour.g, header.colour.b);
    append<std::uint32_t>(bytes, header.seed);
    appendBytes(bytes, header.reserved);
    bytes.resize(headerBytes(header.layout));
    return bytes;
}

ByteSourcePtr payloadAt(const ByteSourcePtr& bytes, std::uint64_t offset) {
    const std::uint32_t length = Reader(*bytes, "the tile's length", offset).u32();
    bytes->require(offset + 4, length, "the tile");
    return slice(bytes, offset + 4, length);
}

Image decodeTile(const Header& header, ByteView payload) {
    if (header.layout == Layout::Rle)
        return decodeRuns(header, payload);
    if (static_cast<std::uint64_t>(header.tile.area()) * 4 > payload.size() * deflateMaxRatio)
        fail(ErrorKind::Damaged, "its {} bytes are too few for a {}x{} tile", payload.size(), header.tile.width,
             header.tile.height);
    Image tile(header.tile);
    inflateZlib(payload, tile.bytes());
    return tile;
}

Bytes encodeTile(const Header& header, const Image& tile) {
    if (header.layout != Layout::Rle)
        return deflateZlib(tile.bytes(), 3);
    Bytes runs;
    for (auto pixels = tile.pixels(); !pixels.empty();) {
        std::size_t length = 1;
        while (length < std::min(pixels.size(), longestRun) && pixels[length].a == pixels[0].a)
            ++length;
        runs.push_back(pixels[0].a);
        append<std::uint16_t>(runs, length);
        pixels = pixels.subspan(length);
    }
    return runs;
}

} // namespace tessera::mtx
