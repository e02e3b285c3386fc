#pragma once

#include "core/archive/pack_source.h"
#include "core/formats/ntc/training/targets.h"

namespace tessera::ntc {

/// What the Manifest.json of NVIDIA's tool asks for.
struct SdkMaterial {
    std::vector<TextureSource> sources;
    /// What of it, or beside it, is passed over.
    std::vector<std::string> warnings;
};

/// Nothing when the source has no such manifest.
std::optional<SdkMaterial> sdkMaterialIn(const PackSource& source, const Progress& progress);

} // namespace tessera::ntc
