#include "core/game/bar/shell_model.h"

#include "core/game/readers/model.h"

#include <cmath>
#include <set>

namespace tessera::game {

namespace {

double usableNumber(double value) {
    if (std::isnan(value) || std::abs(value) > 1e9)
        fail(ErrorKind::Damaged, "a coordinate is not a number, or is too large");
    return value;
}

ShellModel::Part shellPartOf(const Model::Mesh& mesh, const Model::Material& material) {
    ShellModel::Part part{mesh.name, mesh.numberAfter("_ALT"), material.shader, material.texture("BASETEXTURE")};
    part.isAdditive = upperAscii(part.shader).find("ADDITIVE") != std::string::npos;
    const std::map<std::string, glm::vec3>& colours = material.colours;
    // Where the diffuse colour is not black, the result depends on lights that only the game knows.
    const bool isUnlit =
        colours.contains("DIFFUSE") && colours.at("DIFFUSE") == glm::vec3(0) && colours.contains("EMISSIVE");
    const glm::vec3 tint = part.isAdditive && colours.contains("COLOR") ? colours.at("COLOR")
                           : !part.isAdditive && isUnlit                ? 2.0F * colours.at("EMISSIVE")
                                                                        : glm::vec3(1);
    part.tint = {tint.r, tint.g, tint.b};
    if (!std::ranges::all_of(part.tint, [](float value) { return std::isfinite(value); }))
        fail(ErrorKind::Damaged, "a material's colour is not a number");
    return part;
}

ShellModel::Vertex shellVertexOf(const render::Geometry& geometry, std::size_t index, const glm::dmat4& world,
                                 bool isHidden) {
    if (index >= geometry.vertices.size())
        fail(ErrorKind::Damaged, "a triangle names vertex {} of {}", index, geometry.vertices.size());
    const render::Vertex& vertex = geometry.vertices[index];
    const glm::dvec4 place = world * glm::dvec4(vertex.position, 1);
    // Nothing draws a hidden mesh, so its texture coordinates may be anything.
    return {{usableNumber(place.x), usableNumber(place.y)},
            usableNumber(place.z),
            isHidden ? 0 : usableNumber(vertex.uv.x),
            isHidden ? 0 : usableNumber(vertex.uv.y)};
}

/// Returns its bounds.
std::optional<Box> addToShell(ShellModel& shell, const Model& model, const Model::Mesh& mesh) {
    const glm::dmat4 world = mesh.bone ? model.bones[*mesh.bone].world : glm::dmat4(1);
    std::optional<Box> bounds;
    for (const Model::Part& part : mesh.parts) {
        shell.triangleCount += part.triangleCount;
        if (shell.triangleCount > ShellModel::mostTriangles)
            fail(ErrorKind::OverLimit, "it has more than {} triangles, which is the limit", ShellModel::mostTriangles);
        const render::Geometry geometry = model.geometryOf(part);
        for (const auto& corners : geometry.triangles) {
            ShellModel::Triangle triangle{.part = shell.parts.size()};
            for (std::size_t i = 0; i < 3; ++i) {
                triangle.vertices[i] = shellVertexOf(geometry, corners[i], world, mesh.isHidden);
                const Box point{triangle.vertices[i].place, triangle.vertices[i].place};
                bounds = point.united(bounds.value_or(point));
            }
            if (!mesh.isHidden)
                shell.triangles.push_back(triangle);
        }
        if (!mesh.isHidden && part.triangleCount > 0)
            shell.parts.push_back(shellPartOf(mesh, part.material));
    }
    return bounds;
}

ShellModel flattened(const Model& model) {
    if (model.bones.empty())
        fail(ErrorKind::Damaged, "it has no bones, so it is no model of a shell");
    ShellModel shell;
    std::vector<std::optional<Box>> slots(model.bones.size());
    for (const Model::Mesh& mesh : model.meshes)
        if (const std::optional<Box> bounds = addToShell(shell, model, mesh); mesh.bone && !slots[*mesh.bone])
            slots[*mesh.bone] = bounds;
    for (std::size_t i = 0; i < slots.size(); ++i) {
        const glm::dvec4& place = model.bones[i].world[3];
        shell.bones.try_emplace(upperAscii(model.bones[i].name),
                                ShellModel::Bone{{usableNumber(place.x), usableNumber(place.y)}, slots[i]});
    }
    std::ranges::stable_sort(shell.triangles, {}, [](const ShellModel::Triangle& triangle) {
        return triangle.vertices[0].z + triangle.vertices[1].z + triangle.vertices[2].z;
    });
    return shell;
}

} // namespace

std::array<TriangleList::Corner, 3> ShellModel::Triangle::corners() const {
    std::array<TriangleList::Corner, 3> result{};
    std::ranges::transform(vertices, result.begin(), [](const Vertex& vertex) {
        return TriangleList::Corner{vertex.place.x, vertex.place.y, vertex.u, vertex.v};
    });
    return result;
}

const ShellModel::Bone* ShellModel::boneNamed(std::string_view name) const {
    const auto found = bones.find(upperAscii(name));
    return found == bones.end() ? nullptr : &found->second;
}

std::vector<int> ShellModel::variants() const {
    std::set<int> found;
    for (const Part& part : parts)
        if (part.variant)
            found.insert(*part.variant);
    return {found.begin(), found.end()};
}

ShellModel readShellModel(const ByteSourcePtr& source) {
    if (source->size() > ShellModel::mostBytes)
        failIn(source->name(), ErrorKind::OverLimit, "it is over the limit of " + byteCountText(ShellModel::mostBytes));
    return inFile(source->name(), [&] { return flattened(readModel(source)); });
}

} // namespace tessera::game
