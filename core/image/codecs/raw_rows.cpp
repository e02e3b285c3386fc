#include "core/image/codecs/raw_rows.h"

#include "core/io/error.h"

namespace tessera {
namespace {
/// Small enough to stay in the processor's cache between the transfer and the conversion.
constexpr std::uint64_t rowBatchBytes = 1 << 18;

class BgraWriter final : public ImageWriter {
public:
    BgraWriter(Sink& sink, const RowLayout& layout) : sink_(sink), layout_(layout) {}

    void write(const Image& band) override {
        const int rowsPerWrite = static_cast<int>(rowBatchBytes / layout_.stride) + 1;
        Bytes buffer;
        for (int y = 0; y < band.height(); y += rowsPerWrite) {
            const int rows = std::min(rowsPerWrite, band.height() - y);
            const std::uint64_t first = std::min(layout_.rowStart(top_ + y), layout_.rowStart(top_ + y + rows - 1));
            buffer.resize(layout_.stride * rows);
            for (int i = y; i < y + rows; ++i)
                swapRedBlue(band.row(i), buffer.data() + (layout_.rowStart(top_ + i) - first), band.width());
            sink_.writeAt(first, buffer);
        }
        top_ += band.height();
    }

private:
    Sink& sink_;
    RowLayout layout_;
    int top_ = 0;
};

/// Looks up the values of up to 8 bits, since a division for each channel would be most of the work.
class MaskedChannel {
public:
    MaskedChannel(std::uint32_t mask, std::uint8_t absent)
        : shift_(mask == 0 ? 0 : std::countr_zero(mask)), largest_(mask >> shift_) {
        for (std::uint32_t value = 0; value <= largest_ && largest_ < 256; ++value)
            table_[value] = mask == 0 ? absent : expandTo8Bits(value, largest_);
    }

    std::uint8_t of(std::uint32_t word) const {
        const std::uint32_t value = word >> shift_ & largest_;
        return largest_ < 256 ? table_[value] : expandTo8Bits(value, largest_);
    }

private:
    int shift_;
    std::uint32_t largest_;
    std::array<std::uint8_t, 256> table_{};
};
} // namespace

Image readRows(const ByteSource& source, const RowLayout& layout, const Rect& area, const RowDecoder& decodeRow) {
    Image image(area.size());
    const std::uint64_t skipped = std::uint64_t{1} * area.x * layout.bytesPerPixel;
    const std::uint64_t wanted = std::uint64_t{1} * area.width * layout.bytesPerPixel;
    // Reading through a short gap is cheaper than another system call.
    const int rowsPerRead = layout.stride - wanted < 8192 ? static_cast<int>(rowBatchBytes / layout.stride) + 1 : 1;
    Bytes buffer;
    for (int top = area.y; top < area.bottom(); top += rowsPerRead) {
        const int rows = std::min(rowsPerRead, area.bottom() - top);
        const std::uint64_t first = std::min(layout.rowStart(top), layout.rowStart(top + rows - 1));
        buffer.resize(layout.stride * (rows - 1) + wanted);
        source.read(first + skipped, buffer);
        for (int y = top; y < top + rows; ++y)
            decodeRow(buffer.data() + (layout.rowStart(y) - first), image.row(y - area.y), area.width);
    }
    return image;
}

std::unique_ptr<ImageWriter> bgraWriter(Sink& sink, Size size, bool bottomUp) {
    return std::make_unique<BgraWriter>(
        sink, RowLayout{sink.size(), std::uint64_t{4} * size.width, 4, size.height, bottomUp});
}

void requireGapless(std::uint32_t mask) {
    if (mask != 0 && !std::has_single_bit((std::uint64_t{mask} >> std::countr_zero(mask)) + 1))
        fail(ErrorKind::Damaged, "the channel mask 0x{:X} has gaps", mask);
}

RowDecoder maskDecoder(int bytesPerPixel, const std::array<std::uint32_t, 4>& masks) {
    if (bytesPerPixel == 4 && masks == bgraMasks)
        return [](const std::uint8_t* stored, Rgba* pixels, int count) { swapRedBlue(stored, pixels, count); };
    if (bytesPerPixel >= 3 && masks == bgrMasks)
        return [bytesPerPixel](const std::uint8_t* stored, Rgba* pixels, int count) {
            for (int x = 0; x < count; ++x, stored += bytesPerPixel)
                pixels[x] = {stored[2], stored[1], stored[0], 255};
        };
    std::ranges::for_each(masks, requireGapless);
    const std::array<MaskedChannel, 4> channels{{{masks[0], 0}, {masks[1], 0}, {masks[2], 0}, {masks[3], 255}}};
    return [=](const std::uint8_t* stored, Rgba* pixels, int count) {
        for (int x = 0; x < count; ++x, stored += bytesPerPixel) {
            std::uint32_t word = 0;
            for (int i = 0; i < bytesPerPixel; ++i)
                word |= std::uint32_t{stored[i]} << (8 * i);
            pixels[x] = {channels[0].of(word), channels[1].of(word), channels[2].of(word), channels[3].of(word)};
        }
    };
}

} // namespace tessera
