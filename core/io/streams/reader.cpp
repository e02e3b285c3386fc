#include "core/io/streams/reader.h"

#include "core/io/limits.h"

#include <algorithm>

namespace tessera {

void Reader::refill(std::size_t count) {
    start_ = position();
    source_.require(start_, count, what_);
    // Small at first, since most readers want only a header.
    const std::size_t wanted = std::max(count, std::clamp<std::size_t>(buffer_.size() * 4, 256, 1 << 18));
    buffer_ = source_.read(start_, std::min<std::uint64_t>(wanted, source_.size() - start_));
    used_ = 0;
}

void Reader::requireRecords(std::uint64_t count, std::uint64_t bytesEach) const {
    if (count > limits::entries)
        fail(ErrorKind::OverLimit, "{} claims {} entries, over the limit of {}", what_, count, limits::entries);
    source_.require(position(), count * bytesEach, fmt::format("{} of {} entries", what_, count));
}

} // namespace tessera
