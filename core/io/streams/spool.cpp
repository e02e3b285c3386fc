#include "core/io/streams/spool.h"

#include "core/io/error.h"

namespace tessera {
namespace {

/// Less than this is not worth a file, since a process may open only so many.
constexpr std::uint64_t smallestSpilled = 256 << 10;

class SpilledSource final : public ByteSource {
public:
    SpilledSource(std::unique_ptr<os::File> file, std::uint64_t size, std::string name)
        : ByteSource(std::move(name), size), file_(std::move(file)) {}

private:
    void readInside(std::uint64_t offset, ByteSpan into) const override {
        if (file_->readAt(offset, into) != into.size())
            fail(ErrorKind::Io, "its temporary copy was cut short");
    }

    std::unique_ptr<os::File> file_;
};

} // namespace

void Spool::spillIfOver(std::uint64_t end) {
    if (file_ || end < smallestSpilled || end <= claim_.size() || memory::hasRoomForCopy(end - claim_.size()))
        return;
    file_ = std::make_unique<os::File>(os::temporaryFolder() / ("tessera-" + randomToken()), os::File::Mode::Temporary);
    file_->writeAt(0, bytes_);
    bytes_ = Bytes();
    claim_.resize(0);
}

void Spool::reserve(std::uint64_t size) {
    spillIfOver(size);
    if (file_)
        return;
    bytes_.reserve(size);
    claim_.resize(size);
}

void Spool::put(std::uint64_t offset, ByteView bytes) {
    const std::uint64_t end = std::max<std::uint64_t>(bytes_.size(), offset + bytes.size());
    spillIfOver(end);
    if (file_)
        return file_->writeAt(offset, bytes);
    bytes_.resize(end);
    claim_.resize(std::max<std::uint64_t>(end, claim_.size()));
    std::memcpy(bytes_.data() + offset, bytes.data(), bytes.size());
}

ByteSourcePtr Spool::take(std::string name) {
    claim_.resize(0);
    if (file_)
        return std::make_shared<SpilledSource>(std::move(file_), size(), std::move(name));
    bytes_.shrink_to_fit();
    return memorySource(std::move(bytes_), std::move(name));
}

ByteSourcePtr spooled(const Writer& write, std::string name, Progress& progress) {
    Spool spool;
    write(spool, progress);
    return spool.take(std::move(name));
}

ByteSourcePtr privateCopy(const ByteSource& source) {
    Spool spool;
    spool.reserve(source.size());
    spool.copy(source, Progress::none());
    return spool.take(source.name());
}

} // namespace tessera
