#pragma once

#include "core/image/codecs/raw_rows.h"
#include "core/io/streams/reader.h"

#include <mutex>
#include <optional>

namespace tessera {

/// The rows of a run-length TGA. Where a pixel lies is learnt by reading those before it, so rows that are asked for in
/// the order of the file are read once. Safe from any thread.
class TgaRleRows {
public:
    static constexpr int longestPacket = 128;

    TgaRleRows(ByteSourcePtr bytes, const RowLayout& layout, int width)
        : bytes_(std::move(bytes)), layout_(layout), width_(width), scanned_(layout.offset) {}

    Image read(const Rect& area, const RowDecoder& decodeRow, const Progress& progress) const;

private:
    /// The packet that holds a pixel, and how many of its pixels come before that one.
    struct Mark {
        std::uint64_t offset;
        int skip;
    };
    struct Packets {
        Bytes bytes;
        int skip;
    };

    /// Pixels are numbered in the order of the file.
    void decode(std::int64_t first, std::span<Rgba> pixels, const RowDecoder& decodeRow,
                const Progress& progress) const;
    Packets packetsOf(std::int64_t first, std::int64_t end, const Progress& progress) const;
    /// Reads the next packet that has not been seen, and appends it to `kept` unless that is null.
    void scanPacket(Bytes* kept, const Progress& progress) const;

    ByteSourcePtr bytes_;
    RowLayout layout_;
    int width_;
    mutable std::mutex mutex_;
    /// At even distances, as far as the file has been seen.
    mutable std::vector<Mark> marks_;
    /// The end of the packets that have been seen, and how many pixels they hold.
    mutable std::uint64_t scanned_;
    mutable std::int64_t pixelsScanned_ = 0;
    mutable std::optional<Reader> scanner_;
};

/// `row` is in the file's order of channels. Packets never cross rows, since some readers cannot follow them.
void appendRleRow(Bytes& out, const Rgba* row, int width, std::size_t pixelBytes = 4);
/// The first three bytes of each, or all four.
void appendPixels(Bytes& out, std::span<const Rgba> pixels, std::size_t pixelBytes);

} // namespace tessera
