#pragma once

#include "core/io/memory_budget.h"
#include "core/io/streams/sink.h"

namespace tessera {

/// A buffer for bytes that will be read back: in memory while the budget has room, else in a temporary file.
class Spool final : public Sink {
public:
    /// Chooses memory or a file for that many bytes, before the first write.
    void reserve(std::uint64_t size);
    /// Call it once, after the last write.
    ByteSourcePtr take(std::string name);

private:
    void put(std::uint64_t offset, ByteView bytes) override;

    void spillIfOver(std::uint64_t end);

    Bytes bytes_;
    memory::Claim claim_;
    std::unique_ptr<os::File> file_;
};

ByteSourcePtr spooled(const Writer& write, std::string name, Progress& progress);

/// A copy of the bytes that does not depend on their source file.
ByteSourcePtr privateCopy(const ByteSource& source);

} // namespace tessera
