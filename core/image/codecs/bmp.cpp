#include "core/image/codecs/bmp.h"

#include "core/image/codecs/raw_rows.h"
#include "core/image/stored_value.h"
#include "core/io/streams/reader.h"

namespace tessera {
namespace {

constexpr int fileHeaderBytes = 14;
constexpr std::uint32_t os2HeaderBytes = 12;
constexpr std::uint32_t plainHeaderBytes = 40;
constexpr std::uint32_t maskHeaderBytes = 108;
enum Compression : std::uint32_t { Plain = 0, Rle8 = 1, Rle4 = 2, BitFields = 3, AlphaBitFields = 6 };

struct BmpHeader {
    std::uint32_t dataOffset = 0;
    Size size;
    bool bottomUp = true;
    int depth = 0;
    std::uint32_t compression = Plain;
    std::array<std::uint32_t, 4> masks{};
    std::vector<Rgba> palette;

    bool isRle() const { return compression == Rle8 || compression == Rle4; }
};

void requireKnownEncoding(const BmpHeader& header) {
    const int depth = header.depth;
    const bool masked = header.compression == BitFields || header.compression == AlphaBitFields;
    const bool known = header.compression == Plain
                           ? depth == 24 || (std::has_single_bit(unsigned(depth)) && depth <= 32)
                       : masked ? depth == 16 || depth == 24 || depth == 32
                                : header.isRle() && depth == (header.compression == Rle8 ? 8 : 4);
    if (!known)
        fail(ErrorKind::Unsupported, "a BMP of {} bits with compression {} is not supported", depth,
             header.compression);
}

BmpHeader readBmpHeader(const ByteSource& bytes) {
    Reader reader(bytes, "the BMP header", 10);
    BmpHeader header;
    header.dataOffset = reader.u32();
    const std::uint32_t headerBytes = reader.u32();
    const bool os2 = headerBytes == os2HeaderBytes;
    const std::int64_t width = os2 ? reader.u16() : reader.i32();
    const std::int64_t height = os2 ? reader.u16() : reader.i32();
    header.size = checkedSize(width, std::abs(height));
    header.bottomUp = height > 0;
    reader.skip(2);
    header.depth = reader.u16();
    std::uint32_t coloursUsed = 0;
    if (!os2) {
        header.compression = reader.u32();
        reader.skip(12);
        coloursUsed = reader.u32();
        reader.skip(4);
    }
    requireKnownEncoding(header);

    header.masks = header.depth == 16 ? std::array<std::uint32_t, 4>{0x7C00, 0x3E0, 0x1F, 0} : bgrMasks;
    if (header.compression >= BitFields)
        header.masks = {reader.u32(), reader.u32(), reader.u32(),
                        headerBytes >= 56 || header.compression == AlphaBitFields ? reader.u32() : 0};
    // Writers of 24 bits may leave the mask of a fourth byte in place.
    if (header.depth < 32 && header.masks[3] >> header.depth != 0)
        header.masks[3] = 0;
    const std::uint64_t colourBits = header.masks[0] | header.masks[1] | header.masks[2];
    if (header.compression >= BitFields && (colourBits == 0 || colourBits >> header.depth != 0))
        fail(ErrorKind::Damaged, "the channel masks do not describe a pixel of {} bits", header.depth);
    const std::uint64_t headerEnd =
        std::max<std::uint64_t>(reader.position(), std::uint64_t{fileHeaderBytes} + headerBytes);
    if (header.dataOffset < headerEnd)
        fail(ErrorKind::Damaged, "its pixels are said to begin at byte {}, inside its header", header.dataOffset);
    if (header.depth <= 8) {
        const int entryBytes = os2 ? 3 : 4;
        const std::uint64_t room = (header.dataOffset - headerEnd) / entryBytes;
        if (room == 0)
            fail(ErrorKind::Damaged, "its pixels are said to begin at byte {}, where its palette lies",
                 header.dataOffset);
        header.palette.resize(
            std::min<std::uint64_t>({coloursUsed != 0 ? coloursUsed : 256U, 1U << header.depth, room}));
        Reader colours(bytes, "the palette", fileHeaderBytes + headerBytes);
        maskDecoder(entryBytes, bgrMasks)(colours.bytes(header.palette.size() * entryBytes).data(),
                                          header.palette.data(), static_cast<int>(header.palette.size()));
    }
    return header;
}

std::unique_ptr<ImageWriter> startBmp(Sink& sink, Size size, bool bottomUp, bool withMasks) {
    const std::uint32_t headerBytes = withMasks ? maskHeaderBytes : plainHeaderBytes;
    const std::uint32_t dataOffset = fileHeaderBytes + headerBytes;
    const std::int64_t dataBytes = size.area() * 4;
    if (dataOffset + dataBytes > UINT32_MAX)
        fail(ErrorKind::OverLimit, "a BMP holds at most 4 GiB");
    constexpr int pixelsPerMetre = 3780;
    Bytes header{'B', 'M'};
    append<std::uint32_t>(header, dataOffset + dataBytes, 0, dataOffset, headerBytes, size.width,
                          bottomUp ? size.height : -size.height);
    append<std::uint16_t>(header, 1, 32);
    append<std::uint32_t>(header, withMasks ? BitFields : Plain, dataBytes, pixelsPerMetre, pixelsPerMetre, 0, 0);
    if (withMasks) {
        append<std::uint32_t>(header, bgraMasks[0], bgraMasks[1], bgraMasks[2], bgraMasks[3]);
        appendBytes(header, asBytes("BGRs"));
    }
    header.resize(dataOffset);
    sink.write(header);
    return bgraWriter(sink, size, bottomUp);
}

bool anyAlpha(const Image& image) {
    return std::ranges::any_of(image.pixels(), [](Rgba pixel) { return pixel.a != 0; });
}

class BmpFile final : public ImageFile, public StoredPixels {
public:
    BmpFile(const ByteSourcePtr& bytes, BmpHeader header) : ImageFile(bytes, header.size), header_(std::move(header)) {
        const std::uint64_t rowBytes = divideUp(size().width * header_.depth, 8);
        layout_ = {header_.dataOffset, (rowBytes + 3) / 4 * 4, divideUp(header_.depth, 8), size().height,
                   header_.bottomUp};
        if (!header_.isRle())
            bytes->require(layout_.offset, layout_.stride * (size().height - 1) + rowBytes, "the pixel data");
    }

    RowStorage rowStorage() const override { return {layout_.bottomUp, !header_.isRle()}; }
    Codec codec() const override { return Codec::Bmp; }
    bool storesAlpha() const override { return header_.depth == 32 || header_.masks[3] != 0; }

    std::string encoding() const override {
        return fmt::format("{}-bit, {}, {}", header_.depth, header_.isRle() ? "RLE" : "uncompressed",
                           header_.bottomUp ? "bottom-up" : "top-down");
    }

    void rewrite(const TileSource& changed, Sink& sink, Progress& progress) const override {
        const int rows = bandRows(changed.size().width);
        // Without a mask, a wholly transparent picture would read back as opaque.
        bool visible = false;
        for (int y = 0; y < changed.size().height && !visible; y += rows)
            visible = anyAlpha(changed.read(0, {0, y, changed.size().width, rows}, progress));
        const auto writer =
            startBmp(sink, changed.size(), header_.bottomUp, header_.compression >= BitFields || !visible);
        changed.forEachBand(0, changed.bounds(), rows, progress, [&](const Image& band) { writer->write(band); });
    }

    std::optional<StoredValue> storedValue(int, Point at, const Progress& progress) const override {
        if (header_.depth == 16) {
            const Bytes stored = bytes()->read(layout_.rowStart(at.y) + std::uint64_t{2} * at.x, 2);
            StoredValue value;
            for (std::size_t c = 0; c < 4; ++c)
                if (const std::uint32_t mask = header_.masks[c]; mask != 0)
                    value.channels.push_back(StoredValue::whole(
                        "RGBA"[c], (load<std::uint16_t>(stored.data()) & mask) >> std::countr_zero(mask),
                        std::popcount(mask)));
            return value;
        }
        if (header_.depth > 8)
            return std::nullopt;
        const ImageFilePtr& indices = indices_.get([&]() -> ImageFilePtr {
            BmpHeader numbered = header_;
            for (std::size_t i = 0; i < numbered.palette.size(); ++i)
                numbered.palette[i].r = static_cast<std::uint8_t>(i);
            return std::make_shared<BmpFile>(bytes(), std::move(numbered));
        });
        const int index = indices->read(0, Rect::at(at, {1, 1}), progress).at(0, 0).r;
        return StoredValue::of(header_.palette[index], false, index);
    }

private:
    Image decodeFile(int, const Rect& area, const Progress& progress) const override {
        if (header_.isRle())
            return unpacked_.get([&] { return decodeRle(); }).cropped(area);
        if (header_.depth <= 8)
            return decodeIndexed(area);
        const bool alpha = header_.depth == 32 && header_.compression == Plain &&
                           usesFourthByte_.get([&] { return scanForAlpha(progress); });
        return readRows(*bytes(), layout_, area, maskDecoder(layout_.bytesPerPixel, alpha ? bgraMasks : header_.masks));
    }

    bool scanForAlpha(const Progress& progress) const {
        for (int y = 0; y < size().height; ++y) {
            progress.throwIfCancelled();
            if (anyAlpha(readRows(*bytes(), layout_, {0, y, size().width, 1}, maskDecoder(4, bgraMasks))))
                return true;
        }
        return false;
    }

    /// The colour of pixel `x` among packed indices.
    Rgba colourAt(const std::uint8_t* indices, int x) const {
        const int bit = x * header_.depth;
        const unsigned index = indices[bit / 8] >> (8 - header_.depth - bit % 8) & ((1U << header_.depth) - 1);
        if (index >= header_.palette.size())
            fail(ErrorKind::Damaged, "a pixel uses colour {}, which the palette lacks", index);
        return header_.palette[index];
    }

    Image decodeIndexed(const Rect& area) const {
        Image image(area.size());
        Bytes indices(divideUp(area.right() * header_.depth, 8));
        for (int y = 0; y < area.height; ++y) {
            bytes()->read(layout_.rowStart(area.y + y), indices);
            for (int x = 0; x < area.width; ++x)
                image.at(x, y) = colourAt(indices.data(), area.x + x);
        }
        return image;
    }

    Image decodeRle() const {
        // A run gives at most 255 pixels for two bytes. Skips could cover more, but then the header alone would size
        // the image.
        bytes()->require(layout_.offset, size().area() / 1024, "the RLE data");
        Image image(size(), header_.palette[0]);
        Reader reader(*bytes(), "the RLE data", layout_.offset);
        Point at;
        const auto put = [&](const std::uint8_t* indices, int count, int period) {
            for (int i = 0; i < count && at.x < size().width; ++i)
                image.at(at.x++, header_.bottomUp ? size().height - 1 - at.y : at.y) = colourAt(indices, i % period);
        };
        while (at.y < size().height) {
            const std::uint8_t count = reader.u8();
            const std::uint8_t value = reader.u8();
            if (count != 0) {
                put(&value, count, 8 / header_.depth);
            } else if (value == 0) {
                at = {0, at.y + 1};
            } else if (value == 1) {
                break;
            } else if (value == 2) {
                at.x = std::min(at.x + reader.u8(), size().width);
                at.y += reader.u8();
            } else {
                put(reader.bytes(std::size_t{2} * divideUp(value * header_.depth, 16)).data(), value, value);
            }
        }
        return image;
    }

    BmpHeader header_;
    RowLayout layout_;
    Lazy<bool> usesFourthByte_;
    Lazy<Image> unpacked_;
    /// The same file, with each index in red.
    Lazy<ImageFilePtr> indices_;
};

} // namespace

bool looksLikeBmp(ByteView head) {
    const auto headerBytes = peek<std::uint32_t>(head, fileHeaderBytes);
    return asText(head).starts_with("BM") &&
           (headerBytes == os2HeaderBytes || (headerBytes >= plainHeaderBytes && headerBytes <= 124));
}

ImageFilePtr openBmp(const ByteSourcePtr& bytes) {
    return std::make_shared<BmpFile>(bytes, readBmpHeader(*bytes));
}

std::unique_ptr<ImageWriter> bmpWriter(Sink& sink, Size size) {
    return startBmp(sink, size, true, true);
}

} // namespace tessera
