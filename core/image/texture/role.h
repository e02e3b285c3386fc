#pragma once

#include "core/image/adjust.h"

namespace tessera {

/// How shaders use a texture. When they disagree, the later enumerator wins, since it loses less.
enum class TextureRole {
    Unknown,
    /// Alpha is transparency.
    Blended,
    /// Alpha is gloss, other data or unused.
    Opaque,
    TeamColoured,
    NormalMap,
    /// The image of an atlas, which no shader uses.
    AtlasImage,
};

constexpr bool takesAlphaAsTransparency(TextureRole role) {
    return role == TextureRole::Blended || role == TextureRole::AtlasImage;
}

/// Looks up a role by a texture's file name, with or without folders. Safe from any thread. May be empty.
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
