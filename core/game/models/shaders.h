#pragma once

#include "core/image/texture/role.h"
#include "core/render/scene.h"

#include <string>

namespace tessera::game {

/// What the words in a shader's name say.
struct ShaderKind {
    explicit ShaderKind(const std::string& name);

    /// False for shadows, collision meshes and the like.
    bool isDrawn = true;
    render::Blend blend = render::Blend::Opaque;
    bool takesTeamColour = false;
    bool takesVertexColour = false;
};

/// The role of the texture that a shader takes under `parameter`, which is in capitals.
TextureRole roleIn(const std::string& shader, const std::string& parameter);

} // namespace tessera::game
