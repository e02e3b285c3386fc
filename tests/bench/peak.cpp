#include "core/image/highway_targets.h"
#include "tests/bench/core.h"

#include <chrono>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tests/bench/peak.cpp"
#include <hwy/foreach_target.h>
// This comes after foreach_target.h.
#include "core/formats/ntc/multiply_add.inl"

HWY_BEFORE_NAMESPACE();
namespace tessera::ntc::HWY_NAMESPACE {

/// Independent sums in registers, so that nothing but the instruction's throughput counts. Returns the multiply-adds
/// done.
double spin(int rounds) {
    // Only AVX-512 has the registers for more.
    constexpr int chains = HWY_ARCH_X86 && HWY_TARGET > HWY_AVX3 ? 6 : 12;
    IntVector sums[chains];
    IntVector inputs[chains];
    unrolled<chains>([&](auto i) HWY_ATTR { sums[i] = inputs[i] = hn::Iota(Ints(), rounds + i); });
    IntVector weights = hn::Set(Ints(), rounds);
    for (int round = 0; round < rounds; ++round) {
        unrolled<chains>([&](auto i) HWY_ATTR { sums[i] = multiplyAdd(sums[i], inputs[i], weights); });
        weights = weights + inputs[0];
    }
    unrolled<chains>([&](auto i) HWY_ATTR { weights = weights + sums[i]; });
    const volatile int used = hn::GetLane(weights);
    return 0.0 * used + 1.0 * rounds * chains * inputsPerWord * static_cast<double>(hn::Lanes(Ints()));
}

} // namespace tessera::ntc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tessera::ntc {
HWY_EXPORT(spin);
} // namespace tessera::ntc

double tessera::bench::peakMultiplyAdds() {
    using namespace ntc;
    const auto start = std::chrono::steady_clock::now();
    const double done = HWY_DYNAMIC_DISPATCH(spin)(100'000'000);
    return done / std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}
#endif
