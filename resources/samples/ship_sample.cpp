#include "resources/samples/ship_sample.h"

#include "resources/samples/model_writer.h"
#include "resources/samples/painter.h"

#include <glm/geometric.hpp>

#include <cmath>

namespace tessera::samples {
namespace {

/// The texture is a view from above, of a square of this side around the origin.
constexpr float paintedSide = 100;

/// An eight-sided cut through a body, across its length.
struct Rib {
    float y, x, z, halfWidth, halfHeight;
};

void addFace(render::Geometry& geometry, const std::array<glm::vec3, 3>& corners) {
    const glm::vec3 normal = glm::normalize(glm::cross(corners[1] - corners[0], corners[2] - corners[0]));
    const auto first = static_cast<std::uint16_t>(geometry.vertices.size());
    for (const glm::vec3& corner : corners)
        geometry.vertices.push_back({corner, normal, glm::vec2(corner) / paintedSide + 0.5F,
                                     glm::vec3(1, 0, 0) - normal * normal.x, glm::vec3(0, 1, 0) - normal * normal.y,
                                     glm::vec3(1)});
    geometry.triangles.push_back({first, static_cast<std::uint16_t>(first + 1), static_cast<std::uint16_t>(first + 2)});
}

/// From nose to tail, and closed at both ends.
void addBody(render::Geometry& geometry, const std::vector<Rib>& ribs) {
    constexpr std::array<std::array<float, 2>, 8> outline{
        {{1, -0.3F}, {1, 0.3F}, {0.5F, 1}, {-0.5F, 1}, {-1, 0.3F}, {-1, -0.3F}, {-0.5F, -1}, {0.5F, -1}}};
    const auto at = [&](const Rib& rib, std::size_t corner) {
        return glm::vec3(rib.x + rib.halfWidth * outline[corner % 8][0], rib.y,
                         rib.z + rib.halfHeight * outline[corner % 8][1]);
    };
    for (std::size_t k = 0; k < outline.size(); ++k) {
        for (std::size_t i = 0; i + 1 < ribs.size(); ++i) {
            addFace(geometry, {at(ribs[i], k), at(ribs[i + 1], k), at(ribs[i + 1], k + 1)});
            addFace(geometry, {at(ribs[i], k), at(ribs[i + 1], k + 1), at(ribs[i], k + 1)});
        }
        const Rib &nose = ribs.front(), &tail = ribs.back();
        addFace(geometry, {glm::vec3(nose.x, nose.y, nose.z), at(nose, k), at(nose, k + 1)});
        addFace(geometry, {glm::vec3(tail.x, tail.y, tail.z), at(tail, k + 1), at(tail, k)});
    }
}

ModelSketch::Mesh paintedMesh(const std::string& name, render::Geometry geometry) {
    return {.name = name,
            .texture = "Gunship.tga",
            .shader = "MeshBumpColorize.fx",
            .normalMap = "Gunship_Normal.tga",
            .geometry = std::move(geometry)};
}

/// From 0 in a seam to 1 on a plate, at that place of the ship.
double platingAt(double x, double y) {
    const auto awayFromSeam = [](double place, double spacing) { return std::abs(std::remainder(place, spacing)); };
    const double column = std::round(std::abs(x) / 7 - 0.5);
    return std::min(1.0, 2 * std::min(awayFromSeam(std::abs(x), 7), awayFromSeam(y + 4 * column, 11)));
}

} // namespace

Bytes gunshipModel() {
    render::Geometry hull;
    addBody(hull,
            {{-47, 0, -1, 2, 0.8F}, {-34, 0, 0, 6.5F, 3.5F}, {-8, 0, 0, 10, 6}, {26, 0, 0, 11, 6}, {38, 0, 0, 7, 4}});
    addBody(hull,
            {{-31, 0, 3.2F, 1.5F, 0.6F}, {-22, 0, 5, 3.4F, 2.6F}, {-12, 0, 5.5F, 3.6F, 2.8F}, {4, 0, 5.5F, 2, 1}});
    ModelSketch ship;
    for (const float side : {-1.0F, 1.0F}) {
        addBody(hull, {{-14, 9 * side, -1, 1, 0.8F},
                       {12, 22 * side, -1, 15, 1.8F},
                       {25, 25 * side, -1, 18, 1.6F},
                       {30, 34 * side, -1, 8, 0.6F}});
        addBody(hull, {{-16, 42 * side, -1, 0.5F, 0.5F},
                       {6, 42 * side, -1, 1, 1},
                       {12, 42 * side, -1, 2.4F, 2.4F},
                       {33, 42 * side, -1, 2, 2}});
        addBody(hull, {{4, 15 * side, 2, 3, 2.5F},
                       {12, 15 * side, 2, 5, 4.5F},
                       {38, 15 * side, 2, 5, 4.5F},
                       {43, 15 * side, 2, 3.6F, 3.2F}});
        addBody(hull, {{18, 6 * side, 5, 0.4F, 0.5F}, {32, 7 * side, 11, 0.8F, 7}, {39, 7 * side, 14, 0.4F, 4}});
        ship.bones.push_back({side < 0 ? "HP_Right" : "HP_Left", {29 * side, 20}, 0, 12.0 * side, 0.6F});
        render::Geometry glow{.triangles = {{0, 2, 1}, {1, 2, 3}}};
        for (const glm::vec2 uv : {glm::vec2(0, 0), glm::vec2(1, 0), glm::vec2(0, 1), glm::vec2(1, 1)})
            glow.vertices.push_back({.position = 16.0F * glm::vec3(uv.x - 0.5F, 0, 0.5F - uv.y), .uv = uv});
        ship.meshes.push_back({.name = "Glow",
                               .bone = static_cast<std::uint32_t>(ship.bones.size()),
                               .texture = "Engine_Glow.tga",
                               .shader = "MeshAdditive.fx",
                               .geometry = glow});
        ship.bones.push_back(
            {.name = "Engine", .place = game::Spot{15 * side, 46}, .parent = 0, .z = 2, .billboard = 1});
    }
    ship.meshes.insert(ship.meshes.begin(), paintedMesh("Hull", hull));
    return ship.bytes();
}

Bytes turretModel() {
    render::Geometry turret;
    addBody(turret, {{-3.5F, 0, 1.2F, 2, 1}, {-1, 0, 1.6F, 3.4F, 1.8F}, {3.5F, 0, 1.6F, 3, 1.6F}});
    for (const float x : {-1.1F, 1.1F})
        addBody(turret, {{-13, x, 1.8F, 0.4F, 0.4F}, {-2, x, 1.8F, 0.6F, 0.6F}});
    return ModelSketch{.meshes = {paintedMesh("Turret", turret)}}.bytes();
}

Bytes scoutModel(const std::string& texture) {
    render::Geometry hull;
    addBody(hull, {{-45, 0, 0, 1, 1}, {10, 0, 0, 12, 7}, {38, 0, 0, 34, 3}, {44, 0, 0, 10, 2}});
    ModelSketch scout;
    scout.meshes.push_back({.name = "Hull", .texture = texture, .shader = "MeshGloss.fx", .geometry = hull});
    return scout.bytes();
}

Image gunshipPaint(int side) {
    return shaded({side, side}, [side](double column, double row) {
        const double x = std::abs(column / side - 0.5) * paintedSide;
        const double y = (row / side - 0.5) * paintedSide;
        if (x < 3.3 && y > -29 && y < -15)
            return mix(fromHex(0x7FD4F0), fromHex(0x10305A), (y + 29) / 14).withAlpha(0);
        const bool isEngine = x > 9.5 && x < 20.5 && y > 33;
        const bool isStripe =
            (x > 31 && x < 38) || (y < -36) || (x > 10 && x < 20 && y > 8 && y < 14) || (x > 5.5 && x < 8.2 && y > 28);
        const double wear = 0.86 + 0.2 * noise(x / 5, (y + 50) / 9, 7, 3);
        return fromHex(isEngine ? 0x555B66 : 0xCDD2DA)
            .lit(wear * (0.68 + 0.32 * platingAt(x, y)))
            .withAlpha(isStripe && !isEngine ? 1 : 0);
    });
}

Image gunshipNormals(int side) {
    return shaded({side, side}, [side](double column, double row) {
        const double x = (column / side - 0.5) * paintedSide;
        const double y = (row / side - 0.5) * paintedSide;
        const glm::dvec3 normal = glm::normalize(glm::dvec3(platingAt(x - 0.2, y) - platingAt(x + 0.2, y),
                                                            platingAt(x, y - 0.2) - platingAt(x, y + 0.2), 2));
        return Colour{0.5 + normal.x / 2, 0.5 + normal.y / 2, 0.5 + normal.z / 2};
    });
}

Image engineGlow(int side) {
    return shaded({side, side}, [side](double x, double y) {
        const double heat = std::max(0.0, 1 - 2.1 * std::hypot(x / side - 0.5, y / side - 0.5));
        return Colour{heat * heat * heat, heat * heat, std::min(1.0, 1.5 * heat * std::sqrt(heat))};
    });
}

} // namespace tessera::samples
