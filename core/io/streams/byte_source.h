#pragma once

#include "core/io/progress.h"
#include "core/io/system/system.h"

#include <atomic>
#include <memory>
#include <mutex>

namespace tessera {

/// Where a source's bytes lie on disk.
struct FileExtent {
    Path path;
    os::FileStamp stamp;
    std::uint64_t offset = 0;
};

/// Bytes that never change, read by position from any thread.
/// When another program changes the file behind them, reads fail: old and new bytes are never mixed.
class ByteSource {
public:
    virtual ~ByteSource() = default;

    /// For messages.
    const std::string& name() const { return name_; }
    std::uint64_t size() const { return size_; }

    /// Throws "truncated" unless the range exists. `what` names the thing that should be there.
    void require(std::uint64_t offset, std::uint64_t count, std::string_view what) const;
    void read(std::uint64_t offset, ByteSpan into) const;
    Bytes read(std::uint64_t offset, std::uint64_t count) const;
    Bytes readAll() const { return read(0, size_); }
    /// Up to `count` bytes from the start.
    Bytes head(std::size_t count) const;

    virtual std::optional<FileExtent> extent() const { return std::nullopt; }
    using TakePiece = std::function<void(const ByteSource& piece, std::uint64_t offset, std::uint64_t count)>;
    /// Passes the range to `take` as ranges of the underlying sources, which may have extents.
    virtual void forEachPiece(std::uint64_t offset, std::uint64_t count, const TakePiece& take) const {
        take(*this, offset, count);
    }
    /// Copies a file of moderate size, so that it stays readable whatever another program does to it.
    virtual void keepCopy() const {}
    /// Keeps the file open, so that the bytes stay readable if it is replaced. For files too large to copy.
    virtual void keepOpen() const {}
    /// Whether the bytes can still be read: there is a copy, or the file is unchanged. Reads from disk.
    virtual bool isIntact() const { return true; }
    /// Less than size() where they are stored compressed.
    virtual std::uint64_t storedSize() const { return size_; }
    /// Throws when the bytes do not match a checksum stored with them.
    virtual void verify(const Progress& /*progress*/) const {}
    /// The CRC-32, computed once. From then on, a file whose timestamp alone changes stays readable.
    std::uint32_t checksum(const Progress& progress = Progress::none()) const;
    std::optional<std::uint32_t> knownChecksum() const;

protected:
    ByteSource(std::string name, std::uint64_t size) : name_(std::move(name)), size_(size) {}
    /// The range is inside the source and not empty.
    virtual void readInside(std::uint64_t offset, ByteSpan into) const = 0;

private:
    std::string name_;
    std::uint64_t size_;
    /// Negative until it is known.
    mutable std::atomic<std::int64_t> checksum_{-1};
};

using ByteSourcePtr = std::shared_ptr<const ByteSource>;

/// Part of another source, whose bytes can move elsewhere without its readers noticing. So the undo states of a
/// container read from its newest file, and keep no earlier one alive.
class MovableSource final : public ByteSource {
public:
    /// The range is checked when it is read.
    MovableSource(ByteSourcePtr whole, std::uint64_t offset, std::uint64_t size)
        : ByteSource({}, size), place_{std::move(whole), offset} {}

    /// Throws "truncated" unless the whole has this part.
    void requirePresent(std::string_view what) const;
    /// `twin` has the same bytes.
    void moveTo(const MovableSource& twin) const;
    std::optional<FileExtent> extent() const override;
    /// Copies only this part, and lets go of the whole.
    void keepCopy() const override;
    void keepOpen() const override { place().whole->keepOpen(); }

private:
    struct Place {
        ByteSourcePtr whole;
        std::uint64_t offset;
        /// Where the bytes lay before they were copied.
        std::optional<FileExtent> original;
    };

    Place place() const;
    void readInside(std::uint64_t offset, ByteSpan into) const override;

    mutable std::mutex mutex_;
    mutable Place place_;
};

ByteSourcePtr memorySource(Bytes bytes, std::string name = {});
/// The caller keeps `bytes` alive.
ByteSourcePtr borrowedSource(ByteView bytes, std::string name = {});
/// An empty `name` keeps that of the whole.
ByteSourcePtr slice(ByteSourcePtr whole, std::uint64_t offset, std::uint64_t size, std::string name = {});
ByteSourcePtr concatenate(std::vector<ByteSourcePtr> parts, std::string name);

/// The CRC-32 of the first `count` bytes.
std::uint32_t crc32Of(const ByteSource& source, std::uint64_t count, const Progress& progress = Progress::none());
bool sameBytes(const ByteSource& a, const ByteSource& b);

} // namespace tessera
