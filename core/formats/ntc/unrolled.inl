// Included once for each Highway target.
#if defined(TESSERA_NTC_UNROLLED) == defined(HWY_TARGET_TOGGLE)
#ifdef TESSERA_NTC_UNROLLED
#undef TESSERA_NTC_UNROLLED
#else
#define TESSERA_NTC_UNROLLED
#endif

#include <hwy/highway.h>

#include <utility>

HWY_BEFORE_NAMESPACE();
namespace tessera::ntc::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Calls `body` with each index as a constant, so that arrays of vectors stay in registers.
template <int count, int index = 0, typename Body>
HWY_INLINE HWY_FLATTEN void unrolled(const Body& body) {
    if constexpr (index < count) {
        body(std::integral_constant<int, index>());
        unrolled<count, index + 1>(body);
    }
}

} // namespace tessera::ntc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
