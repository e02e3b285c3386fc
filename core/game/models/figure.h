#pragma once

#include "core/game/models/assembly.h"
#include "core/game/models/assets.h"
#include "core/render/scene.h"

#include <set>

namespace tessera::game {

/// Which meshes are shown.
struct Levels {
    /// Nothing selects each model's highest level, which is its finest.
    std::optional<int> detail;
    /// 0 is undamaged.
    int damage = 0;

    bool operator==(const Levels&) const = default;
};

/// The visible parts of an assembly, ready to be drawn. It names its textures and holds none, so that it outlasts their
/// edits.
struct Figure {
    static constexpr std::size_t mostTriangles = 2'000'000;
    static constexpr std::size_t mostVertices = 4'000'000;
    static constexpr std::size_t mostAttachedModels = 1'000;
    static constexpr std::size_t mostMaterials = 1'000;

    struct Texture {
        /// Spelt as in the first part that uses the texture.
        std::string name;
        /// Such as BASETEXTURE. Empty in a particle system.
        std::string parameter;
    };
    struct Source {
        /// As it was asked for.
        std::string name;
        /// Empty for one that was not found.
        std::string version;

        /// Whether the search would give the same again. It reads no file.
        bool isCurrent(const Assets::Search& search) const;
    };

    /// Its materials' indices refer to `textures`. A particle system is a sheet of its textures.
    std::shared_ptr<const render::Scene> scene;
    std::vector<Texture> textures;
    Location hull;
    /// The hull, then the attached models.
    std::vector<Source> sources;
    std::size_t triangles = 0;
    bool isParticleSystem = false;
    bool isSkinned = false;
    /// The levels that the hull has.
    std::set<int> detailLevels;
    std::set<int> damageLevels;
    /// What was left out, and why.
    std::vector<std::string> warnings;

    /// Whether `assets` would give the same models again. It reads none of them.
    bool isCurrent(const Assets& assets) const;
};
using FigurePtr = std::shared_ptr<const Figure>;

/// Throws when the hull is missing or damaged, and past a limit.
FigurePtr assemble(const Assembly& assembly, const Levels& levels, const Assets& assets, const Progress& progress);

} // namespace tessera::game
