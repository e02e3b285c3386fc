#include "core/image/codecs/tga_rle.h"

#include "core/image/codecs/image_file.h"

namespace tessera {
namespace {

constexpr int repeatBit = 0x80;
constexpr std::int64_t pixelsPerMark = 256;

int pixelsIn(int packet) {
    return (packet & ~repeatBit) + 1;
}

int storedIn(int packet) {
    return (packet & repeatBit) != 0 ? 1 : pixelsIn(packet);
}

} // namespace

void TgaRleRows::scanPacket(Bytes* kept, const Progress& progress) const {
    // A failed read may have left the scanner inside a packet.
    if (!scanner_ || scanner_->position() != scanned_)
        scanner_.emplace(*bytes_, "the RLE data", scanned_);
    const std::uint8_t packet = scanner_->u8();
    const ByteView pixels = scanner_->bytes(std::size_t{1} * layout_.bytesPerPixel * storedIn(packet));
    if (kept) {
        kept->push_back(packet);
        appendBytes(*kept, pixels);
    }
    const std::int64_t nextMarked = std::ssize(marks_) * pixelsPerMark;
    const bool isMarked = nextMarked < pixelsScanned_ + pixelsIn(packet);
    if (isMarked)
        marks_.push_back({scanned_, static_cast<int>(nextMarked - pixelsScanned_)});
    scanned_ = scanner_->position();
    pixelsScanned_ += pixelsIn(packet);
    if (isMarked)
        progress.throwIfCancelled();
}

TgaRleRows::Packets TgaRleRows::packetsOf(std::int64_t first, std::int64_t end, const Progress& progress) const {
    std::unique_lock lock(mutex_);
    while (std::ssize(marks_) <= first / pixelsPerMark)
        scanPacket(nullptr, progress);
    const Mark start = marks_[first / pixelsPerMark];
    const int skip = start.skip + static_cast<int>(first % pixelsPerMark);
    if (const std::int64_t after = (end + longestPacket) / pixelsPerMark + 1; after < std::ssize(marks_)) {
        const std::uint64_t count = marks_[after].offset - start.offset;
        lock.unlock();
        return {bytes_->read(start.offset, count), skip};
    }
    Packets packets{bytes_->read(start.offset, scanned_ - start.offset), skip};
    while (pixelsScanned_ < end)
        scanPacket(&packets.bytes, progress);
    return packets;
}

void TgaRleRows::decode(std::int64_t first, std::span<Rgba> pixels, const RowDecoder& decodeRow,
                        const Progress& progress) const {
    const Packets packets = packetsOf(first, first + std::ssize(pixels), progress);
    const std::uint8_t* next = packets.bytes.data();
    for (std::ptrdiff_t start = -packets.skip; start < std::ssize(pixels);) {
        // The file may have been overwritten without a sign since it was scanned.
        const std::ptrdiff_t left = packets.bytes.data() + packets.bytes.size() - next;
        if (left < 1 || left <= std::ptrdiff_t{1} * layout_.bytesPerPixel * storedIn(*next))
            fail(ErrorKind::Damaged, "the RLE data changed while it was read");
        const int packet = *next++;
        const std::ptrdiff_t from = std::max<std::ptrdiff_t>(start, 0);
        const auto count = static_cast<int>(std::min(start + pixelsIn(packet), std::ssize(pixels)) - from);
        if (count > 0 && (packet & repeatBit) != 0) {
            decodeRow(next, &pixels[from], 1);
            std::fill_n(&pixels[from], count, Rgba(pixels[from]));
        } else if (count > 0) {
            decodeRow(next + (from - start) * layout_.bytesPerPixel, &pixels[from], count);
        }
        next += std::ptrdiff_t{1} * layout_.bytesPerPixel * storedIn(packet);
        start += pixelsIn(packet);
    }
}

Image TgaRleRows::read(const Rect& area, const RowDecoder& decodeRow, const Progress& progress) const {
    const int firstRow = layout_.bottomUp ? layout_.height - area.bottom() : area.y;
    const int step = area.width == width_ ? std::max(1, bandRows(width_) / 4) : 1;
    Image image(area.size());
    for (int done = 0; done < area.height; done += step)
        decode(std::int64_t{firstRow + done} * width_ + area.x,
               {image.row(done), std::size_t{1} * area.width * std::min(step, area.height - done)}, decodeRow,
               progress);
    if (layout_.bottomUp)
        image.flipVertically();
    return image;
}

void appendPixels(Bytes& out, std::span<const Rgba> pixels, std::size_t pixelBytes) {
    if (pixelBytes == 4)
        return appendBytes(out, {reinterpret_cast<const std::uint8_t*>(pixels.data()), pixels.size_bytes()});
    for (const Rgba pixel : pixels)
        out.insert(out.end(), {pixel.r, pixel.g, pixel.b});
}

void appendRleRow(Bytes& out, const Rgba* row, int width, std::size_t pixelBytes) {
    for (int x = 0; x < width;) {
        const int limit = std::min(TgaRleRows::longestPacket, width - x);
        const bool repeats = limit > 1 && row[x + 1] == row[x];
        int count = 1;
        while (count < limit &&
               (repeats ? row[x + count] == row[x] : x + count + 1 == width || row[x + count] != row[x + count + 1]))
            ++count;
        append<std::uint8_t>(out, (count - 1) | (repeats ? 0x80 : 0));
        appendPixels(out, {row + x, row + x + (repeats ? 1 : count)}, pixelBytes);
        x += count;
    }
}

} // namespace tessera
