#pragma once

#include "core/archive/changes.h"
#include "core/store/location.h"

/// Where the files of C&C Remastered and its mods lie.
namespace tessera::remastered {

/// The file that makes a folder a mod.
constexpr const char* modFile = "ccmod.json";
/// Relative to a mod. Units are in its subfolders, and loose sprites directly in it.
constexpr const char* textureFolder = "Data/ART/TEXTURES/SRGB";
constexpr const char* atlasName = "MT_COMMANDBAR_COMMON.MTD";

/// The mod that the file lies in. The file need not exist.
std::optional<Path> modAround(const Path& file);
/// Whether `place` is in the game or a mod, or is a member in their texture folder.
bool holds(const Location& place);

/// The sprites whose pixels an atlas edit replaced. Empty when the edit changed anything else.
Entries repaintedSprites(const Changes& changes, const Progress& progress);
/// The name of the file in the texture folder that overrides the sprite.
std::string looseNameOf(const Entry& sprite);

} // namespace tessera::remastered
