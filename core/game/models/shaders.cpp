#include "core/game/models/shaders.h"

#include "core/io/text.h"

#include <algorithm>

namespace tessera::game {

ShaderKind::ShaderKind(const std::string& name) {
    const auto has = [upper = upperAscii(name)](std::string_view word) {
        return upper.find(word) != std::string::npos;
    };
    isDrawn =
        std::ranges::none_of(std::array{"SHADOWVOLUME", "COLLISION", "HEAT", "OCCLUDEDUNIT", "LIGHTVISUALIZE"}, has);
    blend = has("ADDITIVE") || has("SHIELD") ? render::Blend::Added
            : has("ALPHA")                   ? render::Blend::Alpha
            : has("TREE")                    ? render::Blend::CutOut
                                             : render::Blend::Opaque;
    takesTeamColour = has("COLORIZE") && blend == render::Blend::Opaque;
    takesVertexColour = has("VCOLOR") && blend == render::Blend::Added;
}

TextureRole roleIn(const std::string& shader, const std::string& parameter) {
    const ShaderKind kind(shader);
    if (parameter.ends_with("NORMALTEXTURE"))
        return TextureRole::NormalMap;
    // Nothing is known of what the others do with alpha.
    const bool isKnown = upperAscii(shader).find("MESH") != std::string::npos ||
                         upperAscii(shader).find("RSKIN") != std::string::npos || kind.blend != render::Blend::Opaque;
    if (parameter != "BASETEXTURE" || !kind.isDrawn || !isKnown)
        return TextureRole::Unknown;
    if (kind.blend == render::Blend::Alpha || kind.blend == render::Blend::CutOut)
        return TextureRole::Blended;
    return kind.takesTeamColour ? TextureRole::TeamColoured : TextureRole::Opaque;
}

} // namespace tessera::game
