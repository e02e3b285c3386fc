#include "core/image/codecs/exif.h"
#include "core/image/codecs/png.h"
#include "core/image/codecs/png_rows.h"
#include "core/image/stored_value.h"
#include "core/io/streams/compression.h"
#include "core/io/streams/reader.h"

#include <png.h>

#include <array>

namespace tessera {
namespace {

/// One pass of libpng over a file, giving RGBA rows from the top.
class PngDecoder {
public:
    explicit PngDecoder(const ByteSource& bytes) : reader_(bytes, "the PNG data") {
        png_ = png_create_read_struct(PNG_LIBPNG_VER_STRING, this, onError, [](png_structp, png_const_charp) {});
        info_ = png_create_info_struct(png_);
    }

    ~PngDecoder() { png_destroy_read_struct(&png_, &info_, nullptr); }
    PngDecoder(const PngDecoder&) = delete;
    PngDecoder& operator=(const PngDecoder&) = delete;

    /// What a row holds: RGBA in bytes, RGBA in words with the high byte first, or a byte for each palette index.
    enum class Rows { Bytes, Words, Indices };

    /// Returns how often each row must be read.
    int start(Rows rows = Rows::Bytes) {
        if (!info_)
            throw std::bad_alloc();
        int passes = 0;
        guarded([&] {
            png_set_read_fn(png_, this, onRead);
            png_set_keep_unknown_chunks(png_, PNG_HANDLE_CHUNK_NEVER, nullptr, -1);
            png_read_info(png_, info_);
            if (rows == Rows::Indices) {
                png_set_packing(png_);
            } else {
                png_set_expand(png_);
                png_set_gray_to_rgb(png_);
                png_set_add_alpha(png_, 0xFFFF, PNG_FILLER_AFTER);
            }
            if (rows == Rows::Bytes)
                png_set_scale_16(png_);
            passes = png_set_interlace_handling(png_);
            png_read_update_info(png_, info_);
        });
        return passes;
    }

    void readRow(void* row) {
        guarded([&] { png_read_row(png_, static_cast<png_bytep>(row), nullptr); });
    }

private:
    /// libpng reports errors by longjmp, so `calls` must create nothing that has a destructor.
    template <typename Calls>
    void guarded(const Calls& calls) {
        if (setjmp(png_jmpbuf(png_)) == 0)
            return calls();
        if (readFailure_)
            std::rethrow_exception(readFailure_);
        fail(ErrorKind::Damaged, "damaged PNG: {}", message_);
    }

    static void onError(png_structp png, png_const_charp message) {
        static_cast<PngDecoder*>(png_get_error_ptr(png))->message_ = message;
        png_longjmp(png, 1);
    }

    static void onRead(png_structp png, png_bytep into, std::size_t count) {
        auto* self = static_cast<PngDecoder*>(png_get_io_ptr(png));
        try {
            std::ranges::copy(self->reader_.bytes(count), into);
        } catch (...) {
            self->readFailure_ = std::current_exception();
        }
        if (self->readFailure_)
            png_error(png, "read failed");
    }

    Reader reader_;
    std::string message_;
    std::exception_ptr readFailure_;
    png_structp png_ = nullptr;
    png_infop info_ = nullptr;
};

struct PngHeader {
    Size size;
    int depth;
    int colourType;
    bool interlaced;
};

class PngFile final : public ImageFile, public StoredPixels {
public:
    PngFile(const ByteSourcePtr& bytes, const PngHeader& header) : ImageFile(bytes, header.size), header_(header) {}

    Codec codec() const override { return Codec::Png; }
    bool storesAlpha() const override { return (header_.colourType & PNG_COLOR_MASK_ALPHA) != 0; }

    Precision precision() const override { return header_.depth == 16 ? Precision::Word : Precision::Byte; }

    std::vector<float> readFloats(int level, const Rect& area, const Progress& progress) const override {
        if (header_.depth != 16 || level != 0)
            return TileSource::readFloats(level, area, progress);
        const Bytes& words = words_.get(
            [&] { return inFile(bytes()->name(), [&] { return decodeRows(PngDecoder::Rows::Words, progress); }); });
        std::vector<float> values;
        values.reserve(4 * area.size().area());
        for (int y = area.y; y < area.bottom(); ++y) {
            const std::uint8_t* at = &words[(std::size_t{1} * y * size().width + area.x) * bytesInWordPixel];
            for (int i = 0; i < 4 * area.width; ++i, at += 2)
                values.push_back(static_cast<float>(at[0] << 8 | at[1]) / 65535);
        }
        return values;
    }

    std::optional<StoredValue> storedValue(int, Point at, const Progress& progress) const override {
        if (header_.colourType == PNG_COLOR_TYPE_GRAY && header_.depth < 8) {
            const unsigned grey = read(0, Rect::at(at, {1, 1}), progress).at(0, 0).r;
            return StoredValue{{StoredValue::whole('R', grey >> (8 - header_.depth), header_.depth)}};
        }
        if (header_.colourType != PNG_COLOR_TYPE_PALETTE)
            return std::nullopt;
        const Bytes& indices = indices_.get([&] { return decodeRows(PngDecoder::Rows::Indices, progress); });
        return StoredValue::of(read(0, Rect::at(at, {1, 1}), progress).at(0, 0), true,
                               indices[std::size_t{1} * at.y * size().width + at.x]);
    }

    bool forEachFloatRow(const Rect& area, const Progress& progress,
                         const std::function<void(std::span<const float>)>& take) const override {
        if (header_.depth != 16 || header_.interlaced)
            return false;
        PngDecoder decoder(*bytes());
        inFile(bytes()->name(), [&] { decoder.start(PngDecoder::Rows::Words); });
        Bytes words(bytesInWordPixel * size().width);
        std::vector<float> values(std::size_t{4} * area.width);
        for (int y = 0; y < area.bottom(); ++y) {
            progress.throwIfCancelled();
            inFile(bytes()->name(), [&] { decoder.readRow(words.data()); });
            const std::uint8_t* at = &words[bytesInWordPixel * area.x];
            for (std::size_t i = 0; i < values.size(); ++i, at += 2)
                values[i] = static_cast<float>(at[0] << 8 | at[1]) / 65535;
            if (y >= area.y)
                take(values);
        }
        return true;
    }

    std::string encoding() const override {
        constexpr std::array names{"grey", "", "RGB", "palette", "grey and alpha", "", "RGBA", ""};
        return fmt::format("{}-bit {}{}", header_.depth, names[header_.colourType & 7],
                           header_.interlaced ? ", interlaced" : "");
    }

    void forEachBand(int level, const Rect& area, int rows, const Progress& progress,
                     const std::function<void(Image&)>& take) const override {
        if (header_.interlaced || level != 0)
            return TileSource::forEachBand(level, area, rows, progress, take);
        PngDecoder decoder(*bytes());
        inFile(bytes()->name(), [&] { decoder.start(); });
        Image line({size().width, 1});
        int nextRow = 0;
        for (int top = area.y; top < area.bottom(); top += rows) {
            progress.throwIfCancelled();
            Image band({area.width, std::min(rows, area.bottom() - top)});
            for (; nextRow < std::min(top + band.height(), size().height); ++nextRow) {
                inFile(bytes()->name(), [&] { decoder.readRow(line.row(0)); });
                band.paste(line, {-area.x, nextRow - top});
            }
            take(band);
        }
    }

private:
    Image decodeFile(int, const Rect& area, const Progress& progress) const override {
        // A caller that reads the whole picture holds on to it, so it is not cached here.
        if (area == bounds())
            return decodeWhole(progress);
        return whole_.get([&] { return decodeWhole(progress); }).cropped(area);
    }

    Image decodeWhole(const Progress& progress) const {
        // The short cut holds the picture twice and cannot be cancelled, so it is for moderate sizes.
        constexpr std::int64_t mostPixels = 2048LL * 2048;
        const bool isPlain = header_.depth == 8 && !header_.interlaced &&
                             (header_.colourType == PNG_COLOR_TYPE_RGBA || header_.colourType == PNG_COLOR_TYPE_RGB);
        if (isPlain && size().area() <= mostPixels && bytes()->size() <= 8 * mostPixels)
            if (Image image = decodePlainPng(bytes()->readAll(), size(), storesAlpha()); image.size() == size())
                return image;
        PngDecoder decoder(*bytes());
        const int passes = decoder.start();
        Image image(size());
        for (int row = 0; row < passes * size().height; ++row) {
            progress.throwIfCancelled();
            decoder.readRow(image.row(row % size().height));
        }
        return image;
    }

    Bytes decodeRows(PngDecoder::Rows kind, const Progress& progress) const {
        PngDecoder decoder(*bytes());
        const int passes = decoder.start(kind);
        const std::size_t stride = (kind == PngDecoder::Rows::Words ? bytesInWordPixel : 1) * size().width;
        Bytes rows(stride * size().height);
        for (int row = 0; row < passes * size().height; ++row) {
            progress.throwIfCancelled();
            decoder.readRow(&rows[stride * (row % size().height)]);
        }
        return rows;
    }

    static constexpr std::size_t bytesInWordPixel = 8;
    PngHeader header_;
    Lazy<Image> whole_;
    Lazy<Bytes> words_;
    Lazy<Bytes> indices_;
};

/// Exif data counts only before the pixels, as in browsers. Damage is left for the decoder to find.
int orientationOfPng(const ByteSource& bytes) {
    constexpr int mostChunks = 64;
    constexpr std::uint64_t afterHeader = 33, mostExifBytes = 1 << 16;
    std::array<std::uint8_t, 8> head{};
    std::uint64_t at = afterHeader;
    for (int chunk = 0; chunk < mostChunks && at + head.size() <= bytes.size(); ++chunk) {
        bytes.read(at, head);
        const std::uint64_t length = png_get_uint_32(head.data());
        const std::string_view type = asText(head).substr(4);
        if (type == "IDAT" || at + head.size() + length > bytes.size())
            break;
        if (type == "eXIf") {
            Bytes tiff(std::min(length, mostExifBytes));
            bytes.read(at + head.size(), tiff);
            return orientationIn(tiff);
        }
        at += head.size() + length + 4;
    }
    return 1;
}

} // namespace

ImageFilePtr openPng(const ByteSourcePtr& bytes) {
    Reader reader(*bytes, "the PNG header", 12);
    const ByteView chunk = reader.bytes(17);
    if (!asText(chunk).starts_with("IHDR"))
        fail(ErrorKind::Damaged, "damaged PNG: it does not begin with its header chunk");
    const PngHeader header{checkedSize(png_get_uint_32(&chunk[4]), png_get_uint_32(&chunk[8])), chunk[12], chunk[13],
                           chunk[16] != 0};
    constexpr std::array channels{1, 1, 3, 1, 2, 1, 4, 1};
    const std::uint64_t unpacked = header.size.area() * std::max(1, header.depth) * channels[header.colourType & 7] / 8;
    bytes->require(0, unpacked / deflateMaxRatio, "the pixel data");
    return upright(std::make_shared<PngFile>(bytes, header), orientationOfPng(*bytes));
}

} // namespace tessera
