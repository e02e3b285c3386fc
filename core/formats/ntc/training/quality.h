#pragma once

#include "core/formats/ntc/texture_set.h"
#include "core/formats/ntc/training/targets.h"

namespace tessera::ntc {

/// Peak signal-to-noise ratios in decibels, from the mean squared error; infinite where there is no error.
struct Quality {
    std::vector<double> textures;
    /// Of all channels together.
    double overall = 0;
};

/// Decodes a mip of `set`, rounds it as an export does, and compares it with the targets. A mip of more than
/// `mostTexels` is judged by pieces from all over it.
Quality measureQuality(const TextureSet& set, const Targets& targets, const Progress& progress,
                       Decoder decoder = Decoder::Tuned, int level = 0, std::int64_t mostTexels = INT64_MAX);

} // namespace tessera::ntc
