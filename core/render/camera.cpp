#include "core/render/camera.h"

#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/matrix.hpp>

#include <cmath>
#include <limits>
#include <numbers>

namespace tessera::render {
namespace {

void extend(std::optional<Bounds>& bounds, const Geometry& geometry, const glm::mat4& transform) {
    constexpr float endless = std::numeric_limits<float>::infinity();
    if (geometry.vertices.empty())
        return;
    Bounds all = bounds.value_or(Bounds{glm::vec3(endless), glm::vec3(-endless)});
    for (const Vertex& vertex : geometry.vertices) {
        const glm::vec3 place(transform * glm::vec4(vertex.position, 1));
        all = {glm::min(all.least, place), glm::max(all.most, place)};
    }
    bounds = all;
}

} // namespace

glm::mat3 Angles::axes() const {
    const double a = azimuth * std::numbers::pi / 180;
    const double e = elevation * std::numbers::pi / 180;
    const glm::dvec3 towards(std::sin(a) * std::cos(e), -std::cos(a) * std::cos(e), std::sin(e));
    const glm::dvec3 right(std::cos(a), std::sin(a), 0);
    return glm::transpose(glm::mat3(glm::dmat3(right, glm::cross(towards, right), towards)));
}

Camera Camera::movedBy(glm::vec2 shares) const {
    return {angles, target + glm::vec3(shares * span, 0) * angles.axes(), span};
}

glm::mat4 worldOf(const Part& part, const Angles& angles) {
    if (part.billboard == Billboard::None)
        return part.world;
    const glm::mat3 axes =
        glm::transpose((part.billboard == Billboard::AboutZ ? Angles{angles.azimuth} : angles).axes());
    const glm::mat3 turn(axes[0], -axes[2], axes[1]);
    glm::mat4 world = part.world;
    for (int column = 0; column < 3; ++column)
        world[column] = glm::vec4(turn[column] * glm::length(part.world[column]), 0);
    if (part.billboard == Billboard::Swinging)
        world[3] = glm::vec4(part.pivot + turn * (glm::vec3(part.world[3]) - part.pivot), 1);
    return world;
}

std::optional<Bounds> boundsOf(const Scene& scene) {
    std::optional<Bounds> bounds;
    for (const Part& part : scene.parts)
        extend(bounds, *part.geometry, part.world);
    return bounds;
}

Camera fittedCamera(const Scene& scene, const Angles& angles, Size size, const Framing& framing) {
    const auto isGlow = [&](const Part& part) { return scene.materials[part.material].blend == Blend::Added; };
    const bool skipsGlows = framing.ignoresGlows && !std::ranges::all_of(scene.parts, isGlow);
    const glm::mat3 axes = angles.axes();
    std::optional<Bounds> seen;
    for (const Part& part : scene.parts)
        if (!skipsGlows || !isGlow(part))
            extend(seen, *part.geometry, glm::mat4(axes) * worldOf(part, angles));
    if (!seen)
        return {angles};
    const glm::vec2 sides = glm::vec2(size.width, size.height) / static_cast<float>(std::min(size.width, size.height));
    const glm::vec2 needed = glm::vec2(seen->most - seen->least) / sides;
    return {angles, (seen->least + seen->most) / 2.0F * axes, std::max({needed.x, needed.y, 1e-6F}) / framing.fill};
}

} // namespace tessera::render
