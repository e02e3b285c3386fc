#pragma once

#include "core/archive/changes.h"
#include "core/store/location.h"

/// Where the files of C&C Remastered and its mods lie.
namespace tessera::remastered {

/// The file that makes a folder a mod.
constexpr const char* modFile = "ccmod.json";
/// Below a mod. Units lie below it, and a loose sprite in it.
constexpr const char* textureFolder = "Data/ART/TEXTURES/SRGB";
constexpr const char* atlasName = "MT_COMMANDBAR_COMMON.MTD";

/// The mod that the file lies in. The file need not exist.
std::optional<Path> modAround(const Path& file);
/// Whether it lies in the game or in a mod, or is a member in their texture folder.
bool holds(const Location& place);

/// The sprites that an edit of the atlas has given new pixels. Empty when it has done more than that.
Entries repaintedSprites(const Changes& changes, const Progress& progress);
/// That of the file in the texture folder which takes the sprite's place.
std::string looseNameOf(const Entry& sprite);

} // namespace tessera::remastered
