#pragma once

#include "core/image/geometry.h"
#include "core/render/scene.h"

namespace tessera::render {

/// In degrees. At 0 and 0, the camera looks along +Y.
struct Angles {
    double azimuth = 0;
    double elevation = 0;

    bool operator==(const Angles&) const = default;
    /// Its rows point right, up, and towards the camera.
    glm::mat3 axes() const;
};

/// Orthographic.
struct Camera {
    Angles angles;
    /// What is in the middle of the picture.
    glm::vec3 target{0};
    /// How much of the world the picture's shorter side shows.
    float span = 1;

    bool operator==(const Camera&) const = default;
    /// By shares of the span, to the right and up.
    Camera movedBy(glm::vec2 shares) const;
};

struct Bounds {
    glm::vec3 least;
    glm::vec3 most;
};

/// The part's place in the world, with a billboard turned to that camera.
glm::mat4 worldOf(const Part& part, const Angles& angles);

/// With billboards as they are stored. Nothing for an empty scene.
std::optional<Bounds> boundsOf(const Scene& scene);

struct Framing {
    /// The share of the picture that the outline takes, on the side where it fits worst.
    float fill = 0.9F;
    /// Whether glows may be cut off.
    bool ignoresGlows = false;
};
/// Centres the scene's outline in a picture of that shape.
Camera fittedCamera(const Scene& scene, const Angles& angles, Size size, const Framing& framing = {});

} // namespace tessera::render
