#pragma once

#include "core/image/adjust.h"

namespace tessera {

/// What the shaders that use a texture make of it. Where they disagree, the later one here holds, since it loses less.
enum class TextureRole {
    Unknown,
    /// Alpha is transparency.
    Blended,
    /// Alpha is gloss, other data or unused.
    Opaque,
    TeamColoured,
    NormalMap,
    /// No shader's, but the picture of an atlas's sprites.
    AtlasImage,
};

constexpr bool takesAlphaAsTransparency(TextureRole role) {
    return role == TextureRole::Blended || role == TextureRole::AtlasImage;
}

/// By a texture's file name, with or without folders. Safe from any thread. An empty one knows none.
using TextureRoles = std::function<TextureRole(const std::string& name)>;

inline TextureRole roleOf(const TextureRoles& roles, const std::string& name) {
    return roles ? roles(name) : TextureRole::Unknown;
}

/// `guess` is what the pixels suggest.
constexpr AlphaUse alphaUseFor(TextureRole role, AlphaUse guess) {
    if (role == TextureRole::Unknown || guess == AlphaUse::Opaque)
        return guess;
    if (takesAlphaAsTransparency(role))
        return guess == AlphaUse::Mask ? AlphaUse::Transparency : guess;
    return AlphaUse::Mask;
}

} // namespace tessera
