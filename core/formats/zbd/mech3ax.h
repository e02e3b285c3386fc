#pragma once

#include "core/formats/zbd/encode.h"
#include "core/formats/zbd/package.h"

#include <nlohmann/json_fwd.hpp>

/// The manifest.json of mech3ax, the tool that ZBD modders already use.
namespace tessera::zbd {

void writeManifest(nlohmann::ordered_json& manifest, const Package& package, const std::vector<std::string>& files);

std::vector<PalettePtr> readGlobalPalettes(const nlohmann::ordered_json& manifest);
/// Sets the texture's flags from one of "texture_infos", and returns how its picture is to be stored.
Encoding readTextureInfo(const nlohmann::ordered_json& info, const std::vector<PalettePtr>& globalPalettes,
                         Texture& texture);

/// What Entry::settings() gives for the texture that one of "texture_infos" describes.
Settings settingsOfInfo(const nlohmann::ordered_json& info);

} // namespace tessera::zbd
