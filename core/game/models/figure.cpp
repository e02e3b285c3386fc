#include "core/game/models/figure.h"

#include "core/game/models/shaders.h"
#include "core/game/readers/model.h"
#include "core/game/readers/xml_scanner.h"

#include <glm/common.hpp>

#include <algorithm>
#include <cmath>

namespace tessera::game {
namespace {

/// Far beyond any model, and far from overflowing.
constexpr float largestCoordinate = 1e9F;

template <typename Vector>
bool isUsable(const Vector& vector) {
    for (int i = 0; i < Vector::length(); ++i)
        if (!(std::abs(vector[i]) <= largestCoordinate))
            return false;
    return true;
}

template <typename Vector>
Vector usableOrZero(const Vector& vector) {
    return isUsable(vector) ? vector : Vector(0);
}

/// Drops the triangles that lack a usable corner, and returns how many those were.
std::size_t makeDrawable(render::Geometry& geometry) {
    std::vector<render::Vertex>& vertices = geometry.vertices;
    enum State : std::uint8_t { Unusable, Unused, Used };
    std::vector<State> states(vertices.size());
    for (std::size_t i = 0; i < vertices.size(); ++i) {
        states[i] = isUsable(vertices[i].position) ? Unused : Unusable;
        vertices[i].uv = usableOrZero(vertices[i].uv);
    }
    const std::size_t dropped = std::erase_if(geometry.triangles, [&](const auto& corners) {
        return std::ranges::any_of(corners, [&](std::size_t i) { return i >= states.size() || states[i] == Unusable; });
    });
    for (const auto& corners : geometry.triangles)
        for (const std::size_t i : corners)
            states[i] = Used;
    if (geometry.triangles.empty())
        vertices.clear();
    // A vertex that is not drawn must not widen the bounds.
    for (std::size_t i = 0; i < vertices.size(); ++i)
        if (states[i] != Used)
            vertices[i] = vertices[geometry.triangles.front().front()];
    return dropped;
}

render::Billboard billboardOf(std::uint32_t stored) {
    using enum render::Billboard;
    constexpr std::array kinds{None, Free, Free, AboutZ, AboutZ, AboutZ, Swinging, Free};
    return stored < kinds.size() ? kinds[stored] : None;
}

std::set<int> levelsIn(const Model& model, std::string_view marker) {
    std::set<int> levels;
    for (const Model::Mesh& mesh : model.meshes)
        if (const std::optional<int> level = mesh.numberAfter(marker))
            levels.insert(*level);
    return levels;
}

/// An attached model may have fewer levels than its hull. Nothing when it has none as low.
std::optional<int> highestLevelUpTo(const std::set<int>& levels, int wanted) {
    const auto above = levels.upper_bound(wanted);
    return above == levels.begin() ? std::nullopt : std::optional(*std::prev(above));
}

class Assembler {
public:
    Assembler(const Levels& levels, const Assets& assets, const Progress& progress)
        : levels_(levels), assets_(assets), progress_(progress) {}

    FigurePtr assemble(const Assembly& assembly) {
        const Model* hull = modelNamed(assembly.hull);
        if (!hull)
            fail(ErrorKind::CompanionMissing, "there is no model {}", assembly.hull);
        inFile(figure_.hull.text(), [&] { addAll(*hull, assembly); });
        if (dropped_ > 0)
            figure_.warnings.push_back(fmt::format("left out {} triangle{} with a corner that is missing or no number",
                                                   dropped_, dropped_ == 1 ? "" : "s"));
        figure_.scene = std::make_shared<const render::Scene>(std::move(scene_));
        return std::make_shared<const Figure>(std::move(figure_));
    }

private:
    /// Null when it is missing.
    const Model* modelNamed(const std::string& name) {
        const auto [known, isNew] = models_.try_emplace(upperAscii(name));
        if (isNew) {
            const std::optional<Asset> asset = assets_.model(name);
            figure_.sources.push_back({name, asset ? asset->version : ""});
            if (asset && figure_.sources.size() == 1)
                figure_.hull = asset->location;
            if (asset)
                known->second = inFile(asset->location.text(), [&] { return readModel(asset->bytes()); });
        }
        return known->second ? &*known->second : nullptr;
    }

    void addAll(const Model& hull, const Assembly& assembly) {
        figure_.isParticleSystem = hull.isParticleSystem;
        figure_.detailLevels = levelsIn(hull, "_LOD");
        figure_.damageLevels = levelsIn(hull, "_ALT");
        figure_.damageLevels.insert(0);
        if (hull.isParticleSystem)
            return addSheetOf(hull.particleTextures);
        const auto isAttached = [](const Assembly::HardPoint& point) { return !point.model.empty(); };
        if (static_cast<std::size_t>(std::ranges::count_if(assembly.hardPoints, isAttached)) >
            Figure::mostAttachedModels)
            fail(ErrorKind::OverLimit, "more than {} models are attached to it, which is the limit",
                 Figure::mostAttachedModels);
        std::set<std::string> decals;
        for (const Assembly::HardPoint& point : assembly.hardPoints)
            if (!point.damageDecal.empty())
                decals.insert(upperAscii(point.damageDecal));
        if (!decals.empty() && figure_.damageLevels.size() == 1)
            figure_.damageLevels.insert(1);
        if (levels_.damage > 0)
            decals.clear();
        addModel(hull, shownPartsOf(hull, decals), glm::dmat4(1));
        if (!assembly.unknownHardPoints.empty())
            figure_.warnings.push_back("left out the hardpoints that no XML at hand defines: " +
                                       listText(assembly.unknownHardPoints));
        for (const Assembly::HardPoint& point : assembly.hardPoints)
            if (isAttached(point))
                attach(point, hull);
    }

    void attach(const Assembly::HardPoint& point, const Model& hull) {
        const Model::Bone* bone = hull.boneNamed(point.bone);
        if (!bone)
            return figure_.warnings.push_back(
                fmt::format("left out {}, since the hull has no bone \"{}\"", point.model, point.bone));
        const Model* model = nullptr;
        try {
            model = modelNamed(point.model);
        } catch (const Error& error) {
            progress_.throwIfCancelled();
            figure_.warnings.push_back(fmt::format("left out {}, which cannot be read: {}", point.model, error.what()));
        }
        if (!model)
            return;
        if (!attachedParts_.contains(model))
            attachedParts_[model] = shownPartsOf(*model, {});
        addModel(*model, attachedParts_[model], bone->world);
    }

    using ShownParts = std::vector<std::pair<const Model::Mesh*, const Model::Part*>>;

    ShownParts shownPartsOf(const Model& model, const std::set<std::string>& hiddenMeshes) const {
        const std::set<int> details = levelsIn(model, "_LOD");
        const int detail = highestLevelUpTo(details, levels_.detail.value_or(INT32_MAX))
                               .value_or(details.empty() ? 0 : *details.begin());
        const int damage = highestLevelUpTo(levelsIn(model, "_ALT"), levels_.damage).value_or(0);
        ShownParts shown;
        for (const Model::Mesh& mesh : model.meshes) {
            if (mesh.isHidden || mesh.numberAfter("_LOD").value_or(detail) != detail ||
                mesh.numberAfter("_ALT").value_or(damage) != damage || hiddenMeshes.contains(upperAscii(mesh.name)))
                continue;
            for (const Model::Part& part : mesh.parts)
                if (part.triangleCount > 0 && ShaderKind(part.material.shader).isDrawn)
                    shown.emplace_back(&mesh, &part);
        }
        // A few vehicles hide every part by its bone, and show it by an animation.
        const auto hasHiddenBone = [&](const auto& each) {
            return each.first->bone && !model.bones[*each.first->bone].isVisible;
        };
        if (!std::ranges::all_of(shown, hasHiddenBone))
            std::erase_if(shown, hasHiddenBone);
        return shown;
    }

    void addModel(const Model& model, const ShownParts& shown, const glm::dmat4& place) {
        for (const auto& [mesh, part] : shown)
            count(*part);
        for (const auto& [mesh, part] : shown)
            addPart(model, *mesh, *part, place);
    }

    void count(const Model::Part& part) {
        triangles_ += part.triangleCount;
        vertices_ += part.vertexCount;
        if (triangles_ > Figure::mostTriangles)
            fail(ErrorKind::OverLimit, "it shows more than {} triangles, which is the limit", Figure::mostTriangles);
        if (vertices_ > Figure::mostVertices)
            fail(ErrorKind::OverLimit, "it shows more than {} vertices, which is the limit", Figure::mostVertices);
    }

    void addPart(const Model& model, const Model::Mesh& mesh, const Model::Part& part, const glm::dmat4& place) {
        progress_.throwIfCancelled();
        render::GeometryPtr& geometry = geometries_[&part];
        if (!geometry) {
            render::Geometry read = model.geometryOf(part);
            dropped_ += makeDrawable(read);
            geometry = std::make_shared<const render::Geometry>(std::move(read));
        }
        const Model::Bone* bone = mesh.bone && !part.isSkinned ? &model.bones[*mesh.bone] : nullptr;
        const glm::dmat4 world = bone ? place * bone->world : place;
        const glm::dvec4 pivot = bone && bone->parent >= 0 ? place * model.bones[bone->parent].world[3] : place[3];
        if (!isUsable(world[0]) || !isUsable(world[1]) || !isUsable(world[2]) || !isUsable(world[3]) ||
            !isUsable(pivot)) {
            dropped_ += geometry->triangles.size();
            return;
        }
        scene_.parts.push_back({geometry, indexOf(materialOf(mesh, part.material)), glm::mat4(world),
                                billboardOf(bone ? bone->billboard : 0), glm::vec3(pivot)});
        figure_.triangles += geometry->triangles.size();
        figure_.isSkinned |= part.isSkinned;
    }

    render::Material materialOf(const Model::Mesh& mesh, const Model::Material& stored) {
        const ShaderKind kind(stored.shader);
        const auto colour = [&](const char* parameter, float usual) {
            const auto found = stored.colours.find(parameter);
            return found != stored.colours.end() && isUsable(found->second) ? found->second : glm::vec3(usual);
        };
        render::Material material{kind.blend};
        material.isLit = kind.blend != render::Blend::Added;
        material.isMaskedForTeam = kind.takesTeamColour;
        material.hasTeamColour = !material.isLit && upperAscii(mesh.name).starts_with("FC_");
        material.takesVertexColour = kind.takesVertexColour;
        material.colour = colour(material.isLit ? "DIFFUSE" : "COLOR", 1);
        material.emissive = colour("EMISSIVE", 0);
        for (const Model::Texture& texture : stored.textures) {
            const std::size_t index = indexOf(texture);
            if (texture.parameter == "BASETEXTURE")
                material.base = index;
            else if (texture.parameter == "NORMALTEXTURE")
                material.normal = index;
        }
        return material;
    }

    std::size_t indexOf(const Model::Texture& texture) {
        const auto [known, isNew] = textureIndices_.try_emplace(foldCase(texture.name), figure_.textures.size());
        if (isNew)
            figure_.textures.push_back({texture.name, texture.parameter});
        return known->second;
    }

    std::size_t indexOf(const render::Material& material) {
        const auto index =
            static_cast<std::size_t>(std::ranges::find(scene_.materials, material) - scene_.materials.begin());
        if (index == Figure::mostMaterials)
            fail(ErrorKind::OverLimit, "it has more than {} materials, which is the limit", Figure::mostMaterials);
        if (index == scene_.materials.size())
            scene_.materials.push_back(material);
        return index;
    }

    /// Squares that face the camera.
    void addSheetOf(const std::vector<Model::Texture>& textures) {
        for (const Model::Texture& texture : textures)
            indexOf(texture);
        const std::size_t count = figure_.textures.size();
        const auto columns = static_cast<std::size_t>(std::ceil(std::sqrt(static_cast<double>(count))));
        for (std::size_t i = 0; i < count; ++i) {
            const glm::vec2 corner = 1.05F * glm::vec2(i % columns, i / columns);
            render::Geometry square{.triangles = {{0, 2, 1}, {1, 2, 3}}};
            for (const glm::vec2 uv : {glm::vec2(0, 0), glm::vec2(1, 0), glm::vec2(0, 1), glm::vec2(1, 1)})
                square.vertices.push_back({.position = glm::vec3(corner.x + uv.x, 0, -corner.y - uv.y), .uv = uv});
            scene_.parts.push_back({std::make_shared<const render::Geometry>(std::move(square)),
                                    indexOf(render::Material{.base = i, .isLit = false}), glm::mat4(1),
                                    render::Billboard::Free});
        }
    }

    const Levels& levels_;
    const Assets& assets_;
    const Progress& progress_;
    Figure figure_;
    render::Scene scene_;
    std::map<std::string, std::optional<Model>> models_;
    std::map<const Model*, ShownParts> attachedParts_;
    std::map<const Model::Part*, render::GeometryPtr> geometries_;
    std::map<std::string, std::size_t> textureIndices_;
    std::size_t triangles_ = 0;
    std::size_t vertices_ = 0;
    std::size_t dropped_ = 0;
};

} // namespace

bool Figure::Source::isCurrent(const Assets::Search& search) const {
    const std::optional<Asset> now = search(name);
    return (now ? now->version : "") == version;
}

bool Figure::isCurrent(const Assets& assets) const {
    return std::ranges::all_of(sources, [&](const Source& source) { return source.isCurrent(assets.model); });
}

FigurePtr assemble(const Assembly& assembly, const Levels& levels, const Assets& assets, const Progress& progress) {
    return Assembler(levels, assets, progress).assemble(assembly);
}

} // namespace tessera::game
