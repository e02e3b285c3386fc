#pragma once

#include "core/archive/format.h"
#include "core/formats/ntc/training/schedule.h"

/// What options, names and the manifest say of a set that is to be built.
namespace tessera::ntc {

std::vector<Option> buildOptions();
LatentShape shapeFrom(const Options& options, LatentShape fallback);
Effort effortFrom(const Options& options);

/// `import` has its entry name. `record` is the manifest's, or null.
TextureSource sourceFor(const Import& import, const nlohmann::ordered_json* record);
LatentShape shapeInManifest(const nlohmann::ordered_json& manifest);
/// Empty for none.
std::string bcFormatAt(const nlohmann::ordered_json& record, const char* key);
/// No limit, unless the set stops short of one texel.
int mostMipsOf(const Descriptor& set);
int mostMipsInManifest(const nlohmann::ordered_json& manifest);
/// Adds to a started manifest what those read.
void describeSet(const Descriptor& set, nlohmann::ordered_json& manifest);

} // namespace tessera::ntc
