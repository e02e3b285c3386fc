#pragma once

#include "core/io/system.h"

#include <memory>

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
    /// Copies a file of moderate size into memory, so that it stays readable whatever happens on disk.
    virtual void holdInMemory() const {}

protected:
    ByteSource(std::string name, std::uint64_t size) : name_(std::move(name)), size_(size) {}
    /// The range is inside the source and not empty.
    virtual void readInside(std::uint64_t offset, ByteSpan into) const = 0;

private:
    std::string name_;
    std::uint64_t size_;
};

using ByteSourcePtr = std::shared_ptr<const ByteSource>;

/// Keeps the file open, so it stays readable after a save has replaced it.
ByteSourcePtr openFile(const Path& path);
/// Opens the file for each read, so that any number of these can exist.
ByteSourcePtr referToFile(const Path& path);
ByteSourcePtr memorySource(Bytes bytes, std::string name = {});
/// The caller keeps `bytes` alive.
ByteSourcePtr borrowedSource(ByteView bytes, std::string name = {});
/// An empty `name` keeps that of the whole.
ByteSourcePtr slice(ByteSourcePtr whole, std::uint64_t offset, std::uint64_t size, std::string name = {});
ByteSourcePtr concatenate(std::vector<ByteSourcePtr> parts, std::string name);

/// The CRC-32 of the first `count` bytes.
std::uint32_t crc32Of(const ByteSource& source, std::uint64_t count);
bool sameBytes(const ByteSource& a, const ByteSource& b);

} // namespace tessera
