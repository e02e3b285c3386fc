#pragma once

#include "core/archive/archive.h"

namespace tessera {

/// Where Empire at War seeks its textures.
constexpr const char* textureFolder = "Data/Art/Textures";

/// Judges by the path's spelling. The game does not search subfolders.
bool liesInTextureFolder(std::string_view path);
/// Like liesInTextureFolder(), for a file on disk whose path may be relative or untidy.
bool isPlaceOfTexture(const Path& file);
/// Whether its suffix is one of the two that the game tries.
bool isGameTexture(std::string_view name);
/// The file that the game falls back on when it seeks a texture of that name.
std::string ddsNameFor(std::string_view name);

/// The imports, with pictures bound for the texture folder renamed to the DDS that the game loads; nothing if none is
/// renamed. `matched` are the same imports after matching. Atlas images and imports with a fixed destination are
/// skipped.
std::optional<Imports> withOfferedDds(const Archive& container, Imports imports, const Imports& matched);

} // namespace tessera
