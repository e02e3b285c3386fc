#include "core/io/streams/byte_source.h"

#include "core/io/error.h"
#include "core/io/limits.h"
#include "core/io/streams/compression.h"
#include "core/io/streams/spool.h"

#include <algorithm>
#include <atomic>
#include <mutex>

namespace tessera {
namespace {

constexpr std::uint64_t chunkBytes = 1 << 20;

class MemorySource final : public ByteSource {
public:
    MemorySource(Bytes bytes, std::string name)
        : ByteSource(std::move(name), bytes.size()), owned_(std::move(bytes)), bytes_(owned_) {}
    MemorySource(ByteView bytes, std::string name) : ByteSource(std::move(name), bytes.size()), bytes_(bytes) {}

private:
    void readInside(std::uint64_t offset, ByteSpan into) const override {
        std::memcpy(into.data(), bytes_.data() + offset, into.size());
    }

    Bytes owned_;
    ByteView bytes_;
    memory::Claim claim_{owned_.size()};
};

class Slice final : public ByteSource {
public:
    Slice(ByteSourcePtr whole, std::uint64_t offset, std::uint64_t size, std::string name)
        : ByteSource(std::move(name), size), whole_(std::move(whole)), offset_(offset) {}

    std::optional<FileExtent> extent() const override {
        std::optional<FileExtent> extent = whole_->extent();
        if (extent)
            extent->offset += offset_;
        return extent;
    }

    void keepCopy() const override { whole_->keepCopy(); }
    void keepOpen() const override { whole_->keepOpen(); }

private:
    void readInside(std::uint64_t offset, ByteSpan into) const override { whole_->read(offset_ + offset, into); }

    ByteSourcePtr whole_;
    std::uint64_t offset_;
};

class Concatenation final : public ByteSource {
public:
    Concatenation(std::vector<ByteSourcePtr> parts, std::vector<std::uint64_t> starts, std::string name)
        : ByteSource(std::move(name), starts.back()), parts_(std::move(parts)), starts_(std::move(starts)) {}

    void keepCopy() const override {
        for (const ByteSourcePtr& part : parts_)
            part->keepCopy();
    }

    void forEachPiece(std::uint64_t offset, std::uint64_t count, const TakePiece& take) const override {
        auto index = static_cast<std::size_t>(std::ranges::upper_bound(starts_, offset) - starts_.begin()) - 1;
        for (const std::uint64_t end = offset + count; offset < end; offset = starts_[++index])
            take(*parts_[index], offset - starts_[index], std::min(end, starts_[index + 1]) - offset);
    }

private:
    void readInside(std::uint64_t offset, ByteSpan into) const override {
        forEachPiece(offset, into.size(), [&](const ByteSource& piece, std::uint64_t start, std::uint64_t count) {
            piece.read(start, into.first(count));
            into = into.subspan(count);
        });
    }

    std::vector<ByteSourcePtr> parts_;
    std::vector<std::uint64_t> starts_;
};

} // namespace

void ByteSource::require(std::uint64_t offset, std::uint64_t count, std::string_view what) const {
    if (offset <= size_ && count <= size_ - offset)
        return;
    Error error(ErrorKind::Damaged, fmt::format("truncated: {} needs {} bytes, but only {} are left", what, count,
                                                size_ - std::min(offset, size_)));
    error.file = name_;
    error.offset = offset;
    throw error;
}

void ByteSource::read(std::uint64_t offset, ByteSpan into) const {
    require(offset, into.size(), "the data");
    if (!into.empty())
        readInside(offset, into);
}

Bytes ByteSource::read(std::uint64_t offset, std::uint64_t count) const {
    require(offset, count, "the data");
    if (count > limits::unpackedBytes)
        inFile(name_, [&] {
            fail(ErrorKind::OverLimit, "{} is over the limit of {} for data read in one piece", byteCountText(count),
                 byteCountText(limits::unpackedBytes));
        });
    Bytes bytes(count);
    read(offset, bytes);
    return bytes;
}

Bytes ByteSource::head(std::size_t count) const {
    return read(0, std::min<std::uint64_t>(count, size_));
}

std::uint32_t ByteSource::checksum(const Progress& progress) const {
    if (const auto known = knownChecksum())
        return *known;
    const std::uint32_t crc = crc32Of(*this, size_, progress);
    checksum_ = crc;
    return crc;
}

std::optional<std::uint32_t> ByteSource::knownChecksum() const {
    const std::int64_t known = checksum_;
    return known < 0 ? std::nullopt : std::optional(static_cast<std::uint32_t>(known));
}

MovableSource::Place MovableSource::place() const {
    const std::lock_guard lock(mutex_);
    return place_;
}

void MovableSource::requirePresent(std::string_view what) const {
    if (const Place now = place(); size() > 0)
        now.whole->require(now.offset, size(), what);
}

void MovableSource::moveTo(const MovableSource& twin) const {
    Place next = twin.place();
    const std::lock_guard lock(mutex_);
    std::swap(place_, next);
}

std::optional<FileExtent> MovableSource::extent() const {
    const Place now = place();
    std::optional<FileExtent> extent = now.whole->extent();
    if (extent)
        extent->offset += now.offset;
    return extent ? extent : now.original;
}

void MovableSource::keepCopy() const {
    if (size() > limits::copiedFileBytes || !place().whole->extent())
        return;
    Place next{privateCopy(*this), 0, extent()};
    const std::lock_guard lock(mutex_);
    std::swap(place_, next);
}

void MovableSource::readInside(std::uint64_t offset, ByteSpan into) const {
    const Place now = place();
    now.whole->read(now.offset + offset, into);
}

ByteSourcePtr memorySource(Bytes bytes, std::string name) {
    return std::make_shared<MemorySource>(std::move(bytes), std::move(name));
}

ByteSourcePtr borrowedSource(ByteView bytes, std::string name) {
    return std::make_shared<MemorySource>(bytes, std::move(name));
}

ByteSourcePtr slice(ByteSourcePtr whole, std::uint64_t offset, std::uint64_t size, std::string name) {
    whole->require(offset, size, "the data");
    if (name.empty())
        name = whole->name();
    return std::make_shared<Slice>(std::move(whole), offset, size, std::move(name));
}

ByteSourcePtr concatenate(std::vector<ByteSourcePtr> parts, std::string name) {
    std::vector<std::uint64_t> starts{0};
    for (const ByteSourcePtr& part : parts)
        starts.push_back(starts.back() + part->size());
    return std::make_shared<Concatenation>(std::move(parts), std::move(starts), std::move(name));
}

std::uint32_t crc32Of(const ByteSource& source, std::uint64_t count, const Progress& progress) {
    std::uint32_t crc = 0;
    for (std::uint64_t at = 0; at < count; at += chunkBytes) {
        progress.throwIfCancelled();
        crc = crc32Of(source.read(at, std::min(chunkBytes, count - at)), crc);
    }
    return crc;
}

bool sameBytes(const ByteSource& a, const ByteSource& b) {
    if (a.size() != b.size())
        return false;
    for (std::uint64_t at = 0; at < a.size(); at += chunkBytes)
        if (const std::uint64_t count = std::min(chunkBytes, a.size() - at); a.read(at, count) != b.read(at, count))
            return false;
    return true;
}

} // namespace tessera
