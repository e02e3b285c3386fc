#pragma once

#include "core/io/streams/byte_source.h"

namespace tessera {

/// Keeps many small things for later: the first few megabytes in memory, and all the rest in one temporary file. Safe
/// from any thread. What it returns outlives it.
class Stash {
public:
    ByteSourcePtr put(Bytes bytes, std::string name = {});

private:
    std::mutex mutex_;
    std::uint64_t inMemory_ = 0;
    std::uint64_t inFile_ = 0;
    std::shared_ptr<os::File> file_;
};

/// A copy of the bytes in `stash` that does not depend on their source file.
ByteSourcePtr stashed(const ByteSource& bytes, Stash& stash);

} // namespace tessera
