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

} // namespace tessera::game
