#pragma once

#include "core/archive/archive.h"

namespace tessera {

/// Where Empire at War seeks its textures.
constexpr const char* textureFolder = "Data/Art/Textures";

/// By its spelling. The game does not search the folders below.
bool liesInTextureFolder(std::string_view path);
/// The same for a file on disk, however its path is spelt.
bool isPlaceOfTexture(const Path& file);
/// Whether its suffix is one of the two that the game tries.
bool isGameTexture(std::string_view name);
/// The file that the game falls back on when it seeks a texture of that name.
std::string ddsNameFor(std::string_view name);

/// The imports, with those that would lie in the texture folder renamed to the DDS that the game loads. Nothing when
/// there are none such. `matched` are the same imports once they have been matched. One that has its place already,
/// and the image of an atlas, stay as they are.
std::optional<Imports> withOfferedDds(const Archive& container, Imports imports, const Imports& matched);

} // namespace tessera
