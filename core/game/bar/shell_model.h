#pragma once

#include "core/game/bar/canvas.h"
#include "core/image/triangles.h"
#include "core/io/streams/byte_source.h"

#include <array>
#include <unordered_map>

namespace tessera::game {

/// An .alo model as a shell uses it: flat, with every bone and vertex at its place in the world.
struct ShellModel {
    static constexpr std::uint64_t mostBytes = 64 << 20;
    /// The triangles of hidden meshes count too.
    static constexpr std::size_t mostTriangles = 100'000;

    struct Bone {
        Spot place;
        /// The bounds of the mesh attached to the bone, which takes the clicks.
        std::optional<Box> slot;
    };
    /// What the triangles of one part of a mesh share.
    struct Part {
        std::string mesh;
        /// Set when only this variant shows the part.
        std::optional<int> variant;
        std::string shader;
        std::string texture;
        bool isAdditive = false;
        std::array<float, 3> tint{1, 1, 1};
    };
    struct Vertex {
        Spot place;
        double z, u, v;
    };
    struct Triangle {
        std::array<Vertex, 3> vertices;
        /// An index of `parts`.
        std::size_t part;

        /// In canvas units.
        std::array<TriangleList::Corner, 3> corners() const;
    };

    /// By their names in capitals. Of several with one name, the first.
    std::unordered_map<std::string, Bone> bones;
    /// Excludes the parts of hidden meshes.
    std::vector<Part> parts;
    /// Lowest z first.
    std::vector<Triangle> triangles;

    /// Includes the triangles of hidden meshes.
    std::size_t triangleCount = 0;

    /// Null when there is none.
    const Bone* boneNamed(std::string_view name) const;
    /// In ascending order.
    std::vector<int> variants() const;
};

/// Throws when the model is damaged or over a limit.
ShellModel readShellModel(const ByteSourcePtr& source);

} // namespace tessera::game
