#include "core/image/codecs/tga.h"

#include "core/image/codecs/raw_rows.h"
#include "core/image/codecs/tga_rle.h"
#include "core/image/stored_value.h"
#include "core/io/streams/reader.h"

namespace tessera {
namespace {

constexpr int headerBytes = 18;
constexpr int mapped = 1;
constexpr int trueColour = 2;
constexpr int grey = 3;
constexpr int rleBit = 8;
constexpr int rightToLeftBit = 0x10;
constexpr int topDownBit = 0x20;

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

Bytes headerFor(Size size, int type, int descriptor, int depth = 32) {
    if (std::max(size.width, size.height) > 0xFFFF)
        fail(ErrorKind::OverLimit, "a TGA holds at most 65535 pixels a side");
    Bytes header(12);
    header[2] = static_cast<std::uint8_t>(type);
    append<std::uint16_t>(header, size.width, size.height);
    append<std::uint8_t>(header, depth, descriptor);
    return header;
}

class TgaFile final : public ImageFile, public StoredPixels {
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
        bytes->require(layout_.offset,
                       header.isRle() ? area / TgaRleRows::longestPacket * (1 + pixelBytes) : area * pixelBytes,
                       "the pixel data");
        if (header.isRle())
            rle_.emplace(bytes, layout_, size().width);
    }

    Codec codec() const override { return Codec::Tga; }
    bool storesAlpha() const override { return header_.depth == 32; }
    Problems problems() const override {
        if (header_.kind() == grey && header_.depth == 16)
            return {direct3d9Problem("cannot load a 16-bit grey TGA with alpha")};
        return {};
    }
    RowStorage rowStorage() const override { return {header_.isBottomUp(), !header_.isRle(), header_.isRle()}; }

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
        bool lacksAlpha = header_.depth == 24;
        if (lacksAlpha && changed.hasAlpha())
            changed.forEachBand(0, changed.bounds(), bandRows(size.width), progress,
                                [&](const Image& band) { lacksAlpha &= band.isOpaque(); });
        const std::size_t pixelBytes = lacksAlpha ? 3 : 4;
        sink.write(headerFor(size, trueColour | (header_.type & rleBit),
                             (lacksAlpha ? 0 : 8) | (header_.descriptor & (topDownBit | rightToLeftBit)),
                             lacksAlpha ? 24 : 32));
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
                appendRleRow(packed, band.row(y), size.width, pixelBytes);
            if (lacksAlpha && !header_.isRle())
                appendPixels(packed, band.pixels(), pixelBytes);
            sink.write(packed.empty() ? band.bytes() : ByteView(packed));
            progress.advance(rows);
        }
    }

    bool isPremultiplied() const override { return attributes_ == Attributes::Premultiplied; }

    std::optional<StoredValue> storedValue(int, Point at, const Progress& progress) const override {
        const Rect area = Rect::at(at, {1, 1});
        const RowDecoder copyBytes = [&](const std::uint8_t* stored, Rgba* pixels, int count) {
            for (std::ptrdiff_t x = 0; x < count; ++x)
                pixels[x] = {stored[x * layout_.bytesPerPixel], stored[(x + 1) * layout_.bytesPerPixel - 1]};
        };
        const Rgba colour = decodeAsStored(area, progress).at(0, 0);
        if (header_.depth > 16 || header_.kind() == grey)
            return StoredValue::of(colour, header_.depth == 32 || header_.depth == 16);
        const Rgba bytes = decodeWith(copyBytes, area, progress).at(0, 0);
        const unsigned word = bytes.r | (header_.depth > 8 ? bytes.g << 8 : 0);
        if (header_.kind() == mapped)
            return StoredValue::of(colour, true, static_cast<int>(word));
        return StoredValue{{StoredValue::whole('R', word >> 10 & 31, 5), StoredValue::whole('G', word >> 5 & 31, 5),
                            StoredValue::whole('B', word & 31, 5), StoredValue::whole('A', word >> 15, 1)}};
    }

private:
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
        return decodeWith(decodeRow_, area, progress);
    }

    Image decodeWith(const RowDecoder& decodeRow, const Rect& area, const Progress& progress) const {
        Rect stored = area;
        if (header_.isMirrored())
            stored.x = size().width - area.right();
        Image image = rle_ ? rle_->read(stored, decodeRow, progress) : readRows(*bytes(), layout_, stored, decodeRow);
        mirrorIfNeeded(image);
        return image;
    }

    void mirrorIfNeeded(Image& image) const {
        for (int y = 0; y < image.height() && header_.isMirrored(); ++y)
            std::reverse(image.row(y), image.row(y) + image.width());
    }

    TgaHeader header_;
    RowDecoder decodeRow_;
    Attributes attributes_;
    RowLayout layout_;
    Lazy<bool> alphaIsEven_;
    std::optional<TgaRleRows> rle_;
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
