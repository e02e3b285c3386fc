#pragma once

#include <glm/mat4x4.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

/// Draws triangles in three dimensions, on the CPU. The result is the same for any processor and number of threads.
namespace tessera::render {

struct Vertex {
    glm::vec3 position;
    glm::vec3 normal;
    /// v = 0 is the top row, and textures wrap.
    glm::vec2 uv;
    glm::vec3 tangent;
    glm::vec3 binormal;
    glm::vec3 colour;
};

struct Geometry {
    std::vector<Vertex> vertices;
    /// Counter-clockwise from the front. The back is never drawn.
    std::vector<std::array<std::uint16_t, 3>> triangles;
};
using GeometryPtr = std::shared_ptr<const Geometry>;

/// In the order in which they are drawn. The last two test depth and do not write it.
enum class Blend { Opaque, CutOut, Alpha, Added };

struct Material {
    Blend blend = Blend::Opaque;
    /// Indices among the scene's textures.
    std::optional<std::size_t> base;
    std::optional<std::size_t> normal;
    bool isLit = true;
    /// Whether the base texture's alpha says how much of the team's colour a texel takes.
    bool isMaskedForTeam = false;
    /// Whether the team's colour takes the place of `colour`.
    bool hasTeamColour = false;
    /// Only for one that is not lit.
    bool takesVertexColour = false;
    glm::vec3 colour{1};
    glm::vec3 emissive{0};

    bool operator==(const Material&) const = default;
};

/// How a part turns its -Y side to the camera.
enum class Billboard { None, Free, AboutZ, Swinging };

struct Part {
    /// Its numbers are finite, and its indices in range.
    GeometryPtr geometry;
    std::size_t material = 0;
    glm::mat4 world{1};
    Billboard billboard = Billboard::None;
    /// What a swinging billboard swings about.
    glm::vec3 pivot{0};
};

/// Right-handed, with Z up.
struct Scene {
    std::vector<Material> materials;
    std::vector<Part> parts;
};

} // namespace tessera::render
