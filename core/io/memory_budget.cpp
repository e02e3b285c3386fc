#include "core/io/memory_budget.h"

#include <atomic>

namespace tessera::memory {
namespace {

std::atomic<std::size_t> limit{defaultBudget};
std::atomic<std::size_t> kept{0};
std::atomic<std::size_t> cached{0};

} // namespace

void setBudget(std::size_t bytes) {
    limit = bytes;
}

std::size_t budget() {
    return limit;
}

std::size_t used() {
    return kept + cached;
}

bool hasRoomForCopy(std::size_t bytes) {
    return kept + bytes <= limit / 4;
}

bool shouldDropHistory() {
    return kept > limit / 4 * 3;
}

bool shouldShrinkCaches() {
    return used() > limit;
}

void Claim::resize(std::size_t bytes) {
    // Unsigned arithmetic wraps, so this also subtracts.
    (kind_ == Kind::Kept ? kept : cached) += bytes - std::exchange(bytes_, bytes);
}

} // namespace tessera::memory
