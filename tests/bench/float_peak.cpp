#include "tests/bench/float_peak.h"

#include "core/image/highway_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tests/bench/float_peak.cpp"
#include <hwy/foreach_target.h>
// This comes after foreach_target.h.
#include "core/formats/ntc/unrolled.inl"

HWY_BEFORE_NAMESPACE();
namespace tessera::ntc::HWY_NAMESPACE {

/// Independent sums in registers, so that nothing but the instruction's throughput counts.
double spinOnFloats(int rounds) {
    constexpr int chains = 12;
    const hn::ScalableTag<float> d;
    hn::Vec<decltype(d)> sums[chains];
    unrolled<chains>([&](auto i) HWY_ATTR { sums[i] = hn::Set(d, static_cast<float>(rounds + i)); });
    const auto factor = hn::Set(d, 1 / static_cast<float>(rounds));
    auto term = hn::Iota(d, 1);
    for (int round = 0; round < rounds; ++round)
        unrolled<chains>([&](auto i) HWY_ATTR { sums[i] = hn::MulAdd(sums[i], factor, term); });
    unrolled<chains>([&](auto i) HWY_ATTR { term = term + sums[i]; });
    const volatile float used = hn::GetLane(hn::SumOfLanes(d, term));
    return 0.0 * used + 1.0 * rounds * chains * static_cast<double>(hn::Lanes(d));
}

} // namespace tessera::ntc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tessera::ntc {
HWY_EXPORT(spinOnFloats);
} // namespace tessera::ntc

double tessera::bench::spinFloats(int rounds) {
    using namespace ntc;
    return HWY_DYNAMIC_DISPATCH(spinOnFloats)(rounds);
}
#endif
