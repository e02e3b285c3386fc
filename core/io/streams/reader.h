#pragma once

#include "core/io/error.h"
#include "core/io/streams/byte_source.h"

namespace tessera {

/// Reads a source front to back through a buffer. Running off the end throws "truncated", with the offset.
class Reader {
public:
    /// `what` names the structure in messages. It and `source` must outlive the reader.
    Reader(const ByteSource& source, std::string_view what, std::uint64_t offset = 0)
        : source_(source), what_(what), start_(offset) {}

    std::uint8_t u8() { return bytes(1)[0]; }
    std::uint16_t u16() { return load<std::uint16_t>(bytes(2).data()); }
    std::uint32_t u32() { return load<std::uint32_t>(bytes(4).data()); }
    std::int32_t i32() { return load<std::int32_t>(bytes(4).data()); }
    std::uint64_t u64() { return load<std::uint64_t>(bytes(8).data()); }

    /// Valid until the next read.
    ByteView bytes(std::size_t count) {
        if (count > buffer_.size() - used_)
            refill(count);
        used_ += count;
        return ByteView(buffer_).subspan(used_ - count, count);
    }

    void skip(std::size_t count) { bytes(count); }
    std::uint64_t position() const { return start_ + used_; }

    /// Throws unless `count` records of at least `bytesEach` are within the entry limit and can follow.
    void requireRecords(std::uint64_t count, std::uint64_t bytesEach) const;

private:
    void refill(std::size_t count);

    const ByteSource& source_;
    std::string_view what_;
    std::uint64_t start_;
    Bytes buffer_;
    std::size_t used_ = 0;
};

} // namespace tessera
