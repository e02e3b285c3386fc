#include "core/formats/ntc/training/aligned_vector.h"

#include <cstdint>
#include <new>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace tessera::ntc {
namespace {

constexpr std::size_t cacheLine = 64;
constexpr std::size_t largePage = std::size_t{2} << 20;

std::size_t alignmentFor(std::size_t bytes) {
    return bytes >= largePage / 4 ? largePage : cacheLine;
}

} // namespace

void* allocateAligned(std::size_t bytes) {
    if (bytes > PTRDIFF_MAX - largePage)
        throw std::bad_alloc();
    const std::size_t alignment = alignmentFor(bytes);
    const std::size_t rounded = (bytes + alignment - 1) / alignment * alignment;
    void* block = ::operator new (rounded, std::align_val_t{alignment});
#ifdef MADV_HUGEPAGE
    // Only advice: where it is not taken, the block works all the same. Windows wants a privilege for the like.
    if (alignment == largePage)
        madvise(block, rounded, MADV_HUGEPAGE);
#endif
    return block;
}

void freeAligned(void* block, std::size_t bytes) {
    ::operator delete (block, std::align_val_t{alignmentFor(bytes)});
}

} // namespace tessera::ntc
