#pragma once

#include "core/game/bar/canvas.h"
#include "core/io/bytes.h"
#include "core/render/scene.h"

#include <array>
#include <string>

namespace tessera::samples {

/// An .alo model, for samples and tests.
struct ModelSketch {
    struct Bone {
        std::string name;
        game::Spot place;
        int parent = -1;
        /// Counter-clockwise.
        double degrees = 0;
        float z = 0;
        bool isVisible = true;
        std::uint32_t billboard = 0;
    };
    /// A rectangle that shows its whole texture, `repeats` times across, unless it has a geometry.
    struct Mesh {
        std::string name;
        std::uint32_t bone = 0;
        game::Box box;
        std::string texture;
        bool isHidden = false;
        float z = 0;
        float repeats = 1;
        std::string shader = "MeshAlpha.fx";
        std::vector<std::pair<std::string, std::array<float, 3>>> colours;
        std::string normalMap;
        std::optional<render::Geometry> geometry;
        bool isSkinned = false;
    };

    std::vector<Bone> bones{{"Root"}};
    std::vector<Mesh> meshes;

    /// A bone with a hidden square on it.
    void addSlot(const std::string& name, game::Spot place, double side);
    Bytes bytes() const;
};

/// An .alo whose one mesh has these textures, and no vertices.
Bytes modelWithTextures(const std::vector<std::string>& textures);

} // namespace tessera::samples
