#include "core/formats/mega/geometry.h"

#include "core/io/streams/reader.h"

namespace tessera::mega {

Geometry::Geometry(Size pixels) : size_(pixels) {
    // The header takes the place of the first tile.
    levels_.push_back({{pixels.width / tileSide, pixels.height / tileSide}, 1});
    while (levels_.back().tiles != Size{1, 1}) {
        const auto [tiles, first] = levels_.back();
        levels_.push_back({{(tiles.width + 1) / 2, (tiles.height + 1) / 2}, first + tiles.area()});
    }
}

std::uint64_t Geometry::offsetOf(int level, int column, int storedRow) const {
    return (levels_[level].firstTile + std::uint64_t{1} * storedRow * tilesAt(level).width + column) * tileBytes;
}

int Geometry::previewLevel() const {
    int level = 0;
    while (std::max(size_.atLevel(level).width, size_.atLevel(level).height) > 2048)
        ++level;
    return level;
}

Bytes Geometry::header() const {
    Bytes bytes;
    append<std::int32_t>(bytes, tileSide, tilesAt(0).width, tilesAt(0).height);
    bytes.resize(tileBytes);
    return bytes;
}

bool looksLikeMega(ByteView head, std::uint64_t size) {
    const std::uint64_t across = peek<std::uint32_t>(head, 4);
    const std::uint64_t down = peek<std::uint32_t>(head, 8);
    return peek<std::int32_t>(head, 0) == tileSide && across * down > 0 && size % tileBytes == 0 &&
           across * down < size / tileBytes;
}

Geometry readGeometry(const ByteSource& bytes) {
    if (asText(bytes.head(4)) == "MEGA")
        fail(ErrorKind::Unsupported, "this starts with MEGA, so it is another format, apparently that of Quake Wars, "
                                     "and not a Doom 3 megatexture");
    Reader reader(bytes, "the header");
    if (const std::int32_t side = reader.i32(); side != tileSide)
        fail(ErrorKind::NotThisFormat, "this is not a Doom 3 megatexture: its tile size is {}, not 128", side);
    const std::int64_t across = reader.i32();
    const std::int64_t down = reader.i32();
    if (across == 0 || down == 0)
        fail(ErrorKind::Damaged, "it has no tiles, which is what the game leaves for a source under 128 pixels");
    Geometry geometry(checkedSize(across * tileSide, down * tileSide));
    bytes.require(0, geometry.fileBytes(), "the pyramid");
    return geometry;
}

void halveAsTheGame(const Image& image, Image& half, int top) {
    const Size size = image.size().atLevel(1);
    for (int y = 0; y < size.height; ++y) {
        const auto* upper = reinterpret_cast<const std::uint8_t*>(image.row(2 * y));
        const auto* lower = reinterpret_cast<const std::uint8_t*>(image.row(std::min(2 * y + 1, image.height() - 1)));
        auto* out = reinterpret_cast<std::uint8_t*>(half.row(top + y));
        // Two channels at a time, in the halves of a word.
        const auto average = [&](std::size_t left, std::size_t right) {
            const auto lanes = [&](int shift) {
                const auto part = [shift](const std::uint8_t* at) {
                    return load<std::uint32_t>(at) >> shift & 0x00FF00FF;
                };
                return ((part(upper + left) + part(upper + right) + part(lower + left) + part(lower + right)) >> 2 &
                        0x00FF00FF)
                       << shift;
            };
            return lanes(0) | lanes(8);
        };
        if (image.width() == 1)
            store(out, average(0, 0));
        for (std::size_t x = 0, pairs = image.width() / 2; x < pairs; ++x)
            store(out + 4 * x, average(8 * x, 8 * x + 4));
    }
}

} // namespace tessera::mega
