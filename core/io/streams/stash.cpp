#include "core/io/streams/stash.h"

#include "core/io/error.h"
#include "core/io/streams/spool.h"

namespace tessera {
namespace {

constexpr std::uint64_t mostInMemory = 8 << 20;

class StashedSource final : public ByteSource {
public:
    StashedSource(std::shared_ptr<const os::File> file, std::uint64_t offset, std::uint64_t size, std::string name)
        : ByteSource(std::move(name), size), file_(std::move(file)), offset_(offset) {}

private:
    void readInside(std::uint64_t offset, ByteSpan into) const override {
        if (file_->readAt(offset_ + offset, into) != into.size())
            fail(ErrorKind::Io, "its temporary copy was cut short");
    }

    std::shared_ptr<const os::File> file_;
    std::uint64_t offset_;
};

} // namespace

ByteSourcePtr Stash::put(Bytes bytes, std::string name) {
    const std::lock_guard lock(mutex_);
    if (inMemory_ + bytes.size() <= mostInMemory) {
        inMemory_ += bytes.size();
        bytes.shrink_to_fit();
        return memorySource(std::move(bytes), std::move(name));
    }
    if (!file_)
        file_ =
            std::make_shared<os::File>(os::temporaryFolder() / ("tessera-" + randomToken()), os::File::Mode::Temporary);
    file_->writeAt(inFile_, bytes);
    const std::uint64_t offset = std::exchange(inFile_, inFile_ + bytes.size());
    return std::make_shared<StashedSource>(file_, offset, bytes.size(), std::move(name));
}

ByteSourcePtr stashed(const ByteSource& bytes, Stash& stash) {
    // The stash needs the whole content in one call.
    constexpr std::uint64_t largestStashed = 32 << 20;
    return bytes.size() <= largestStashed ? stash.put(bytes.readAll(), bytes.name()) : privateCopy(bytes);
}

} // namespace tessera
