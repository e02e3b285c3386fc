#include "core/image/codecs/tga.h"

#include "core/image/codecs/raw_rows.h"
#include "core/io/reader.h"

#include <map>

namespace tessera {
namespace {

constexpr int headerBytes = 18;
constexpr int mapped = 1;
constexpr int trueColour = 2;
constexpr int grey = 3;
constexpr int rleBit = 8;
constexpr int rightToLeftBit = 0x10;
constexpr int topDownBit = 0x20;
constexpr int longestPacket = 128;

struct TgaHeader {
    explicit TgaHeader(ByteView b)
        : idLength(b[0]), mapType(b[1]), type(b[2]), mapFirst(peek<std::uint16_t>(b, 3)),
          mapLength(peek<std::uint16_t>(b, 5)),
          mapDepth(b[7]), size{peek<std::uint16_t>(b, 12), peek<std::uint16_t>(b, 14)}, depth(b[16]),
          descriptor(b[17]) {}

    int kind() const { return type & ~rleBit; }
    bool isRle() const { return (type & rleBit) != 0; }
    bool isBottomUp() const { return (descriptor & topDownBit) == 0; }
    bool isMirrored() const { return (descriptor & rightToLeftBit) != 0; }

    int idLength, mapType, type, mapFirst, mapLength, mapDepth;
    Size size;
    int depth, descriptor;
};

bool isColourDepth(int bits) {
    return bits == 15 || bits == 16 || bits == 24 || bits == 32;
}

RowDecoder colourDecoder(int depth, int descriptor) {
    // At 32 bits the fourth byte is alpha whatever the descriptor says: most game sprites declare no alpha bits.
    if (depth >= 24)
        return maskDecoder(depth / 8, depth == 32 ? bgraMasks : bgrMasks);
    return maskDecoder(2, {0x7C00, 0x3E0, 0x1F, depth == 16 && (descriptor & 15) != 0 ? 0x8000U : 0U});
}

RowDecoder pixelDecoder(const TgaHeader& header, const ByteSource& bytes) {
    if (header.kind() == trueColour)
        return colourDecoder(header.depth, header.descriptor);
    if (header.kind() == grey)
        return maskDecoder(header.depth / 8, {0xFF, 0xFF, 0xFF, header.depth == 16 ? 0xFF00U : 0U});
    std::vector<Rgba> map(header.mapLength);
    Reader reader(bytes, "the colour map", headerBytes + header.idLength);
    colourDecoder(header.mapDepth, header.descriptor)(reader.bytes(map.size() * divideUp(header.mapDepth, 8)).data(),
                                                      map.data(), header.mapLength);
    return
        [map, first = header.mapFirst, wide = header.depth == 16](const std::uint8_t* stored, Rgba* pixels, int count) {
            for (std::ptrdiff_t x = 0; x < count; ++x) {
                const int index = wide ? load<std::uint16_t>(stored + 2 * x) : stored[x];
                if (index < first || index - first >= std::ssize(map))
                    fail(ErrorKind::Damaged, "a pixel uses colour {}, which the colour map lacks", index);
                pixels[x] = map[index - first];
            }
        };
}

/// What a TGA 2.0 extension area says of the bits beside the colour.
enum class Attributes { Alpha, NotAlpha, Premultiplied };

Attributes readAttributes(const ByteSource& bytes) {
    constexpr std::uint64_t footerBytes = 26, extensionBytes = 495;
    if (bytes.size() < headerBytes + extensionBytes + footerBytes)
        return Attributes::Alpha;
    const Bytes footer = bytes.read(bytes.size() - footerBytes, footerBytes);
    const std::uint64_t offset = peek<std::uint32_t>(footer, 0);
    if (!asText(footer).substr(8).starts_with("TRUEVISION-XFILE") || offset < headerBytes ||
        offset + extensionBytes > bytes.size() - footerBytes)
        return Attributes::Alpha;
    const Bytes extension = bytes.read(offset, extensionBytes);
    if (peek<std::uint16_t>(extension, 0) < extensionBytes)
        return Attributes::Alpha;
    return extension.back() <= 2   ? Attributes::NotAlpha
           : extension.back() == 4 ? Attributes::Premultiplied
                                   : Attributes::Alpha;
}

Bytes headerFor(Size size, int type, int descriptor) {
    if (std::max(size.width, size.height) > 0xFFFF)
        fail(ErrorKind::OverLimit, "a TGA holds at most 65535 pixels a side");
    Bytes header(12);
    header[2] = static_cast<std::uint8_t>(type);
    append<std::uint16_t>(header, size.width, size.height);
    append<std::uint8_t>(header, 32, descriptor);
    return header;
}

/// Packets never cross rows, since some readers cannot follow them.
void appendRleRow(Bytes& out, const Rgba* row, int width) {
    for (int x = 0; x < width;) {
        const int limit = std::min(longestPacket, width - x);
        const bool repeats = limit > 1 && row[x + 1] == row[x];
        int count = 1;
        while (count < limit &&
               (repeats ? row[x + count] == row[x] : x + count + 1 == width || row[x + count] != row[x + count + 1]))
            ++count;
        append<std::uint8_t>(out, (count - 1) | (repeats ? 0x80 : 0));
        appendBytes(out, {reinterpret_cast<const std::uint8_t*>(row + x), std::size_t{4} * (repeats ? 1 : count)});
        x += count;
    }
}

class TgaFile final : public ImageFile {
public:
    TgaFile(const ByteSourcePtr& bytes, const TgaHeader& header)
        : ImageFile(bytes, checkedSize(header.size.width, header.size.height)), header_(header),
          decodeRow_(pixelDecoder(header, *bytes)),
          attributes_(header.depth == 24 ? Attributes::Alpha : readAttributes(*bytes)) {
        const int pixelBytes = divideUp(header.depth, 8);
        const int mapBytes = header.mapType != 0 ? header.mapLength * divideUp(header.mapDepth, 8) : 0;
        layout_ = {std::uint64_t{headerBytes} + header.idLength + mapBytes,
                   std::uint64_t{1} * pixelBytes * size().width, pixelBytes, size().height, header.isBottomUp()};
        const std::uint64_t area = size().area();
        bytes->require(layout_.offset, header.isRle() ? area / longestPacket * (1 + pixelBytes) : area * pixelBytes,
                       "the pixel data");
    }

    Codec codec() const override { return Codec::Tga; }
    bool storesAlpha() const override { return header_.depth == 32; }
    RowStorage rowStorage() const override { return {header_.isBottomUp(), !header_.isRle()}; }

    std::string encoding() const override {
        return fmt::format("{}-bit{}, {}, {}{}", header_.depth,
                           header_.kind() == mapped ? " palette"
                           : header_.kind() == grey ? " grey"
                                                    : "",
                           header_.isRle() ? "RLE" : "uncompressed", header_.isBottomUp() ? "bottom-up" : "top-down",
                           attributes_ == Attributes::Premultiplied ? ", premultiplied" : "");
    }

    void rewrite(const TileSource& changed, Sink& sink, Progress& progress) const override {
        const Size size = changed.size();
        sink.write(headerFor(size, trueColour | (header_.type & rleBit),
                             8 | (header_.descriptor & (topDownBit | rightToLeftBit))));
        if (const auto changes = isPlain() && size == this->size() ? changed.changesSince(*this) : std::nullopt)
            return copyWithChanges(changed, *changes, sink, progress);
        progress.begin(size.height);
        const int step = std::max(1, bandRows(size.width) / 16);
        for (int done = 0; done < size.height; done += step) {
            const int rows = std::min(step, size.height - done);
            Image band = changed.read(0, {0, header_.isBottomUp() ? size.height - done - rows : done, size.width, rows},
                                      progress);
            if (header_.isBottomUp())
                band.flipVertically();
            mirrorIfNeeded(band);
            swapRedBlue(band.row(0), band.row(0), band.pixels().size());
            Bytes packed;
            for (int y = 0; y < rows && header_.isRle(); ++y)
                appendRleRow(packed, band.row(y), size.width);
            sink.write(header_.isRle() ? ByteView(packed) : band.bytes());
            progress.advance(rows);
        }
    }

    bool isPremultiplied() const override { return attributes_ == Attributes::Premultiplied; }

private:
    /// The packet in which a stored row begins, and how many of its pixels belong to earlier rows.
    struct RowStart {
        std::uint64_t offset;
        int skip;
    };

    /// Whether its pixels are stored just as they would be written.
    bool isPlain() const {
        return header_.type == trueColour && header_.depth == 32 && !header_.isMirrored() &&
               attributes_ == Attributes::Alpha;
    }

    /// What has not changed is copied, so that a draft need only refer to it.
    void copyWithChanges(const TileSource& changed, std::vector<Rect> changes, Sink& sink, Progress& progress) const {
        // The bands of rows in the file's order, each with its changed columns as runs from left to right.
        constexpr int rows = 128;
        std::map<int, std::vector<Rect>> bands;
        std::ranges::sort(changes, {}, &Rect::x);
        for (const Rect& change : changes)
            forEachCell(change, {size().width, rows}, [&](int, int band, const Rect& cell) {
                const Rect columns = Rect{change.x, cell.y, change.width, rows}.intersection(bounds());
                std::vector<Rect>& runs = bands[header_.isBottomUp() ? -band : band];
                if (!runs.empty() && runs.back().right() >= columns.x)
                    runs.back() = runs.back().united(columns);
                else
                    runs.push_back(columns);
            });
        const std::uint64_t end = layout_.offset + layout_.stride * size().height;
        std::uint64_t done = layout_.offset;
        progress.begin(end);
        const auto copyUpTo = [&](std::uint64_t next) {
            sink.copy(*bytes(), done, next - done, progress);
            progress.advance(next - done);
        };
        for (const auto& [order, runs] : bands) {
            std::vector<Image> pixels;
            for (const Rect& run : runs) {
                Image& image = pixels.emplace_back(changed.read(0, run, progress));
                swapRedBlue(image.row(0), image.row(0), image.pixels().size());
            }
            const int height = runs.front().height;
            for (int row = 0; row < height; ++row) {
                const int y = header_.isBottomUp() ? height - 1 - row : row;
                for (std::size_t i = 0; i < runs.size(); ++i) {
                    const std::uint64_t start = layout_.rowStart(runs[i].y + y) + std::uint64_t{4} * runs[i].x;
                    const std::size_t count = std::size_t{4} * runs[i].width;
                    copyUpTo(start);
                    sink.write(pixels[i].bytes().subspan(count * y, count));
                    done = start + count;
                }
            }
        }
        copyUpTo(end);
    }

    Image decodeFile(int, const Rect& area, const Progress& progress) const override {
        Image image = decodeAsStored(area, progress);
        if (attributes_ == Attributes::Premultiplied)
            std::ranges::transform(image.pixels(), image.pixels().begin(), unpremultiplied);
        // A writer may leave the extension area blank, so bits that vary are alpha whatever it says.
        else if (attributes_ == Attributes::NotAlpha && !image.isOpaque() &&
                 alphaIsEven_.get([&] { return scanAlpha(progress); }))
            image.makeOpaque();
        return image;
    }

    /// Whether every pixel has the same alpha.
    bool scanAlpha(const Progress& progress) const {
        const std::uint8_t first = decodeAsStored({0, 0, 1, 1}, progress).at(0, 0).a;
        constexpr int rows = 32;
        for (int y = 0; y < size().height; y += rows) {
            progress.throwIfCancelled();
            const Image band = decodeAsStored(Rect{0, y, size().width, rows}.intersection(bounds()), progress);
            if (std::ranges::any_of(band.pixels(), [&](Rgba pixel) { return pixel.a != first; }))
                return false;
        }
        return true;
    }

    Image decodeAsStored(const Rect& area, const Progress& progress) const {
        Rect stored = area;
        if (header_.isMirrored())
            stored.x = size().width - area.right();
        Image image = header_.isRle() ? decodeRle(stored, progress) : readRows(*bytes(), layout_, stored, decodeRow_);
        mirrorIfNeeded(image);
        return image;
    }

    void mirrorIfNeeded(Image& image) const {
        for (int y = 0; y < image.height() && header_.isMirrored(); ++y)
            std::reverse(image.row(y), image.row(y) + image.width());
    }

    std::vector<RowStart> findRowStarts(const Progress& progress) const {
        std::vector<RowStart> starts;
        Reader reader(*bytes(), "the RLE data", layout_.offset);
        for (std::int64_t done = 0; done < size().area();) {
            const std::uint64_t offset = reader.position();
            const int packet = reader.u8();
            const int count = (packet & 0x7F) + 1;
            reader.skip(std::size_t{1} * layout_.bytesPerPixel * (packet & 0x80 ? 1 : count));
            while (std::ssize(starts) * size().width < done + count) {
                starts.push_back({offset, static_cast<int>(std::ssize(starts) * size().width - done)});
                progress.throwIfCancelled();
            }
            done += count;
        }
        return starts;
    }

    Image decodeRle(const Rect& area, const Progress& progress) const {
        const int firstRow = header_.isBottomUp() ? size().height - area.bottom() : area.y;
        const RowStart start = rowStarts_.get([&] { return findRowStarts(progress); })[firstRow];
        Image image(area.size());
        Reader reader(*bytes(), "the RLE data", start.offset);
        const int width = size().width;
        std::vector<Rgba> line(width + 2 * longestPacket);
        // line[skip] is the row's first pixel; the end of a packet that crosses rows is carried over.
        int skip = start.skip;
        int filled = 0;
        for (int row = 0; row < area.height; ++row) {
            while (filled < skip + width) {
                const int packet = reader.u8();
                const int count = (packet & 0x7F) + 1;
                const int stored = packet & 0x80 ? 1 : count;
                decodeRow_(reader.bytes(std::size_t{1} * stored * layout_.bytesPerPixel).data(), &line[filled], stored);
                std::fill_n(&line[filled + stored], count - stored, line[filled]);
                filled += count;
            }
            std::copy_n(&line[skip + area.x], area.width,
                        image.row(header_.isBottomUp() ? area.height - 1 - row : row));
            filled -= skip + width;
            std::copy_n(&line[skip + width], filled, line.begin());
            skip = 0;
        }
        return image;
    }

    TgaHeader header_;
    RowDecoder decodeRow_;
    Attributes attributes_;
    RowLayout layout_;
    Lazy<bool> alphaIsEven_;
    Lazy<std::vector<RowStart>> rowStarts_;
};

} // namespace

bool looksLikeTga(ByteView head) {
    if (head.size() < headerBytes)
        return false;
    const TgaHeader header(head);
    const bool depthFits =
        header.kind() == trueColour ? isColourDepth(header.depth) : header.depth == 8 || header.depth == 16;
    const bool mapFits = header.kind() != mapped || (header.mapType == 1 && isColourDepth(header.mapDepth));
    return header.kind() >= mapped && header.kind() <= grey && header.mapType <= 1 && depthFits && mapFits;
}

ImageFilePtr openTga(const ByteSourcePtr& bytes) {
    const TgaHeader header(bytes->read(0, headerBytes));
    if (header.descriptor >> 6 != 0)
        fail(ErrorKind::Unsupported, "interleaved TGA rows are not supported");
    return std::make_shared<TgaFile>(bytes, header);
}

std::unique_ptr<ImageWriter> tgaWriter(Sink& sink, Size size, bool bottomUp, int alphaBits) {
    sink.write(headerFor(size, trueColour, alphaBits | (bottomUp ? 0 : topDownBit)));
    return bgraWriter(sink, size, bottomUp);
}

} // namespace tessera
