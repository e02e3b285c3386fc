#pragma once

#include "ui/mod/mod.h"

/// The textures that are worth a look when a mod is slimmed. The overview counts them, and the filter shows them.
namespace tessera::ui {

constexpr const char* isOwn = "is:own";
constexpr const char* isUncompressed = "is:uncompressed";
constexpr const char* isWithoutMips = "is:without-mips";
constexpr const char* isIdentical = "is:identical";
constexpr const char* isUnreferenced = "is:unreferenced";

/// A file that neither the game nor a parent supplies, or a member of such a file.
bool isOwnFile(const Node& row);
/// A DDS or TGA file.
bool isTexture(const Node& row);
// These two hold only once the row has its facts.
bool isUncompressedTexture(const Node& row);
bool isTextureWithoutMips(const Node& row);
/// For the rows of that mod, as it is now.
std::function<bool(const Node&)> unreferencedTexturesOf(const Mod& mod);

} // namespace tessera::ui
