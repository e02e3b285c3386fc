// The widest integer multiply-add of each instruction set. Included once for each Highway target.
#if defined(TESSERA_NTC_MULTIPLY_ADD) == defined(HWY_TARGET_TOGGLE)
#ifdef TESSERA_NTC_MULTIPLY_ADD
#undef TESSERA_NTC_MULTIPLY_ADD
#else
#define TESSERA_NTC_MULTIPLY_ADD
#endif

#include "core/formats/ntc/unrolled.inl"

#include <cstdint>

HWY_BEFORE_NAMESPACE();
namespace tessera::ntc::HWY_NAMESPACE {

using Ints = hn::ScalableTag<std::int32_t>;
using Floats = hn::ScalableTag<float>;
using IntVector = hn::Vec<Ints>;

/// Each 32-bit lane holds this many inputs, or as many weights. Better targets have lower numbers, and from AVX3_DL on
/// they all have VNNI.
constexpr int inputsPerWord = HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3_DL ? 4 : 2;
constexpr int inputBits = 32 / inputsPerWord;

/// Adds to each lane of `sums` the dot product of its unsigned inputs and signed weights.
HWY_INLINE IntVector multiplyAdd(IntVector sums, IntVector inputs, IntVector weights) {
    // Highway 1.0 has no portable operation that keeps pairs in their lanes.
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3_DL && !HWY_COMPILER_MSVC
    // Highway 1.0 tests the processor for this instruction, but does not enable it in the compiler.
    asm("vpdpbusd %2, %1, %0" : "+v"(sums.raw) : "v"(inputs.raw), "v"(weights.raw));
    return sums;
#elif HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3_DL
    return IntVector{_mm512_dpbusd_epi32(sums.raw, inputs.raw, weights.raw)};
#elif HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
    return sums + IntVector{_mm512_madd_epi16(inputs.raw, weights.raw)};
#elif HWY_TARGET == HWY_AVX2
    return sums + IntVector{_mm256_madd_epi16(inputs.raw, weights.raw)};
#elif HWY_TARGET == HWY_SSE4 || HWY_TARGET == HWY_SSSE3
    return sums + IntVector{_mm_madd_epi16(inputs.raw, weights.raw)};
#else
    return sums + (inputs & hn::Set(Ints(), 0xFFFF)) * hn::ShiftRight<16>(hn::ShiftLeft<16>(weights)) +
           hn::ShiftRight<16>(inputs) * hn::ShiftRight<16>(weights);
#endif
}

} // namespace tessera::ntc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
