#pragma once

#include "core/game/readers/model_chunks.h"
#include "core/render/scene.h"

#include <map>

namespace tessera::game {

/// An .alo file: a model or a particle system. Its vertices stay in the file until they are asked for, since most
/// belong to meshes that are not shown.
struct Model {
    static constexpr std::uint64_t mostBytes = 256 << 20;
    static constexpr std::size_t mostBones = 10'000;
    /// The limit on meshes, on their parts, and on the textures that the parts name, each counted separately.
    static constexpr std::size_t mostOfAKind = 100'000;

    struct Bone {
        std::string name;
        /// -1, or an earlier bone.
        int parent = -1;
        bool isVisible = true;
        /// As stored; 0 for none.
        std::uint32_t billboard = 0;
        glm::dmat4 world{1};
    };
    struct Texture {
        /// Such as BASETEXTURE, in capitals. Empty in a particle system.
        std::string parameter;
        std::string name;
    };
    struct Material {
        std::string shader;
        /// Without empty slots.
        std::vector<Texture> textures;
        /// By the names of their parameters, in capitals.
        std::map<std::string, glm::vec3> colours;

        /// Empty when it has none.
        std::string texture(std::string_view parameter) const;
    };
    struct Part {
        Material material;
        /// Its vertices are then in the bind pose already, and take no bone.
        bool isSkinned = false;
        std::size_t vertexCount = 0;
        std::size_t triangleCount = 0;
        ModelChunk vertices;
        ModelChunk indices;
    };
    struct Mesh {
        std::string name;
        bool isHidden = false;
        std::optional<std::size_t> bone;
        std::vector<Part> parts;

        /// The number after a marker such as _LOD in its name, in any case.
        std::optional<int> numberAfter(std::string_view marker) const;
    };

    ByteSourcePtr bytes;
    std::vector<Bone> bones;
    std::vector<Mesh> meshes;
    bool isParticleSystem = false;
    std::vector<Texture> particleTextures;

    /// The first of that name, in any case. Null when there is none.
    const Bone* boneNamed(std::string_view name) const;
    /// The geometry as stored, so a number may be NaN and an index out of range.
    render::Geometry geometryOf(const Part& part) const;
};

enum class ModelDetail {
    /// Only the shaders and textures of its parts, which is much quicker.
    Materials,
    Whole,
};

/// Throws when it is damaged or over a limit.
Model readModel(ByteSourcePtr bytes, ModelDetail detail = ModelDetail::Whole);

} // namespace tessera::game
