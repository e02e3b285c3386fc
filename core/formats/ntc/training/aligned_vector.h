#pragma once

#include <cstddef>
#include <vector>

namespace tessera::ntc {

/// Starts on a cache line, so that no vector straddles two. A large block asks for large pages: training reads all over
/// it, and with small ones nearly every read waits for its address to be translated.
void* allocateAligned(std::size_t bytes);
void freeAligned(void* block, std::size_t bytes);

template <typename T>
struct AlignedAllocator {
    using value_type = T;

    AlignedAllocator() = default;
    template <typename Other>
    AlignedAllocator(const AlignedAllocator<Other>&) {}
    bool operator==(const AlignedAllocator&) const = default;

    T* allocate(std::size_t count) { return static_cast<T*>(allocateAligned(count * sizeof(T))); }
    void deallocate(T* block, std::size_t count) { freeAligned(block, count * sizeof(T)); }
};

template <typename T>
using AlignedVector = std::vector<T, AlignedAllocator<T>>;

} // namespace tessera::ntc
