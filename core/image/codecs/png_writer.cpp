// libpng writes only through zlib, on one thread, trying five filters on every row. Framing the chunks here lets
// libdeflate do the work, which is most of the speed of `extract`.
#include "core/image/codecs/png.h"
#include "core/image/codecs/png_rows.h"
#include "core/io/streams/compression.h"

#include <zlib.h>

#include <array>
#include <cmath>
#include <utility>

namespace tessera {
namespace {

using Filter = PngFilter;

void appendBigEndian(Bytes& bytes, std::uint64_t value) {
    append<std::uint8_t>(bytes, value >> 24, value >> 16, value >> 8, value);
}

void appendChunk(Bytes& file, std::string_view type, ByteView data) {
    appendBigEndian(file, data.size());
    appendBytes(file, asBytes(type));
    appendBytes(file, data);
    appendBigEndian(file, crc32Of(data, crc32Of(asBytes(type))));
}

void filterRow(Filter filter, const std::uint8_t* row, const std::uint8_t* above, std::size_t size, std::size_t pixel,
               std::uint8_t* out) {
    *out++ = static_cast<std::uint8_t>(filter);
    if (filter == Filter::None) {
        std::memcpy(out, row, size);
        return;
    }
    for (std::size_t i = 0; i < pixel; ++i)
        out[i] = row[i] - (filter == Filter::Sub ? 0 : above[i]);
    if (filter == Filter::Sub)
        for (std::size_t i = pixel; i < size; ++i)
            out[i] = row[i] - row[i - pixel];
    else if (filter == Filter::Up)
        for (std::size_t i = pixel; i < size; ++i)
            out[i] = row[i] - above[i];
    else
        for (std::size_t i = pixel; i < size; ++i)
            out[i] = row[i] - paeth(row[i - pixel], above[i], above[i - pixel]);
}

/// Raw DEFLATE blocks that end on a byte boundary, so that pieces made apart join into one stream.
Bytes deflatePiece(ByteView piece) {
    z_stream stream{};
    if (deflateInit2(&stream, 3, Z_DEFLATED, -15, 8, Z_DEFAULT_STRATEGY) != Z_OK)
        throw std::bad_alloc();
    Bytes packed(deflateBound(&stream, static_cast<uLong>(piece.size())) + 16);
    stream.next_in = const_cast<Bytef*>(piece.data());
    stream.avail_in = static_cast<uInt>(piece.size());
    stream.next_out = packed.data();
    stream.avail_out = static_cast<uInt>(packed.size());
    deflate(&stream, Z_SYNC_FLUSH);
    packed.resize(stream.total_out);
    deflateEnd(&stream);
    return packed;
}

class PngWriter final : public ImageWriter {
public:
    PngWriter(Sink& sink, Size size, bool alpha, int depth)
        : sink_(sink), height_(size.height), channels_(alpha ? 4 : 3), pixelBytes_(channels_ * depth / 8),
          rowBytes_(pixelBytes_ * size.width), above_(rowBytes_) {
        appendBytes(pending_, asBytes("\x89PNG\r\n\x1A\n"));
        Bytes header;
        appendBigEndian(header, size.width);
        appendBigEndian(header, size.height);
        append<std::uint8_t>(header, depth, alpha ? 6 : 2, 0, 0, 0);
        appendChunk(pending_, "IHDR", header);
    }

    void write(const Image& band) override {
        if (channels_ == 4)
            return writeRows(band.bytes());
        // Each pixel's alpha is overwritten by the next pixel, and the last lands in the spare byte.
        Bytes rgb(band.pixels().size() * 3 + 1);
        std::uint8_t* out = rgb.data();
        for (const Rgba pixel : band.pixels())
            store(std::exchange(out, out + 3), pixel);
        writeRows(ByteView(rgb).first(rgb.size() - 1));
    }

    void writeFloats(std::span<const float> band) override {
        Bytes words;
        words.reserve(band.size() * 2);
        for (std::size_t i = 0; i < band.size(); ++i) {
            const long value = band[i] > 0 ? std::lrint(std::min(band[i], 1.0F) * 65535) : 0;
            if (i % 4 < channels_)
                append<std::uint8_t>(words, value >> 8, value);
        }
        writeRows(words);
    }

private:
    void appendFiltered(Bytes& out, Filter filter, ByteView rows, std::size_t first, std::size_t count) const {
        std::size_t at = out.size();
        out.resize(at + count * (rowBytes_ + 1));
        for (std::size_t y = first; y < first + count; ++y, at += rowBytes_ + 1)
            filterRow(filter, &rows[y * rowBytes_], y == 0 ? above_.data() : &rows[(y - 1) * rowBytes_], rowBytes_,
                      pixelBytes_, &out[at]);
    }

    struct Method {
        Filter filter;
        int level;
    };

    /// One filter for the band: whichever packs a few sample rows best.
    Method chooseMethod(ByteView rows, std::size_t count) const {
        // In a small picture, trying filters and searching harder cost much and find next to nothing.
        if (rows.size() < 1 << 16)
            return {Filter::Paeth, 1};
        const std::size_t sampleRows = std::min(count, std::clamp<std::size_t>(count / 48, 2, 4));
        Filter best = Filter::Paeth;
        std::size_t bestSize = SIZE_MAX;
        for (const Filter filter : {Filter::None, Filter::Sub, Filter::Paeth}) {
            Bytes sample;
            for (const std::size_t third : {1, 2})
                appendFiltered(sample, filter, rows, (count - sampleRows) * third / 3, sampleRows);
            std::size_t size = deflateZlib(sample, 1).size();
            // Unfiltered colours repeat over more rows than a sample has, so the whole packs better than it shows.
            size -= filter == Filter::None ? size / 20 : 0;
            if (size < bestSize) {
                bestSize = size;
                best = filter;
            }
        }
        // In a grainy picture, level 2 takes two to three times as long to save 2 to 4 per cent.
        const bool isGrainy = bestSize > 2 * sampleRows * rowBytes_ / 5;
        return {best, isGrainy ? 1 : 2};
    }

    void writeRows(ByteView rows) {
        const std::size_t count = rows.size() / rowBytes_;
        const Method method = chooseMethod(rows, count);
        Bytes filtered;
        appendFiltered(filtered, method.filter, rows, 0, count);
        std::ranges::copy(rows.last(rowBytes_), above_.begin());
        rowsDone_ += count;
        if (count == height_)
            appendChunk(pending_, "IDAT", deflateZlib(filtered, method.level));
        else
            appendStreamed(filtered, rowsDone_ == count);
        if (rowsDone_ == height_)
            appendChunk(pending_, "IEND", {});
        sink_.write(pending_);
        pending_.clear();
    }

    /// libdeflate cannot continue a stream, so pictures of several bands go through zlib.
    void appendStreamed(ByteView filtered, bool isFirst) {
        constexpr std::size_t pieceBytes = 1 << 20;
        std::vector<Bytes> pieces((filtered.size() + pieceBytes - 1) / pieceBytes);
        parallelFor(pieces.size(), [&](std::size_t i) {
            pieces[i] =
                deflatePiece(filtered.subspan(i * pieceBytes, std::min(pieceBytes, filtered.size() - i * pieceBytes)));
        });
        adler_ = adler32_z(adler_, filtered.data(), filtered.size());
        if (isFirst)
            pieces.front().insert(pieces.front().begin(), {0x78, 0x5E});
        if (rowsDone_ == height_) {
            // An empty final block, then the checksum.
            append<std::uint8_t>(pieces.back(), 0x03, 0x00);
            appendBigEndian(pieces.back(), adler_);
        }
        for (const Bytes& piece : pieces)
            appendChunk(pending_, "IDAT", piece);
    }

    Sink& sink_;
    std::size_t height_;
    std::size_t channels_;
    std::size_t pixelBytes_;
    std::size_t rowBytes_;
    Bytes above_;
    Bytes pending_;
    std::size_t rowsDone_ = 0;
    uLong adler_ = 1;
};

} // namespace

std::unique_ptr<ImageWriter> pngWriter(Sink& sink, Size size, bool alpha, int depth) {
    return std::make_unique<PngWriter>(sink, size, alpha, depth);
}

} // namespace tessera
