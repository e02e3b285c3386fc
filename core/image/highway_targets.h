#pragma once

// Chooses Highway's targets, so it comes before any of Highway's headers.

// Our kernels keep tiles of sums in arrays of vectors, which the scalable instruction sets cannot have.
// A processor with SVE runs the NEON code.
#define TESSERA_SCALABLE_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)

// A file may name more targets that would gain it nothing, to compile sooner.
#ifndef TESSERA_NEEDLESS_TARGETS
#define TESSERA_NEEDLESS_TARGETS 0
#define HWY_WANT_AVX3_DL
#endif

#undef HWY_DISABLED_TARGETS
#define HWY_DISABLED_TARGETS (TESSERA_SCALABLE_TARGETS | TESSERA_NEEDLESS_TARGETS)
