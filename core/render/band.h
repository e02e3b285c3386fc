#pragma once

#include "core/render/mip_texture.h"
#include "core/render/scene.h"

/// A picture is drawn in bands of rows, each by one thread. Coordinates here count samples, with y down and z towards
/// the camera.
namespace tessera::render {

/// A material, with all that is the same throughout one picture worked out.
struct Shading {
    Blend blend = Blend::Opaque;
    const MipTexture* base = nullptr;
    /// May be null.
    const MipTexture* normal = nullptr;
    bool takesVertexColour = false;
    glm::vec3 team{1};
    /// A texel is multiplied by the first, plus the second as far as the light falls on it.
    glm::vec3 ambient{1};
    glm::vec3 direct{0};
};

struct PlacedPart {
    const Geometry* geometry = nullptr;
    std::size_t material = 0;
    const Shading* shading = nullptr;
    glm::mat4 toPicture{1};
    /// Towards the light, in the part's own space.
    glm::vec3 light{0};
    /// Of each vertex.
    std::vector<glm::vec3> places;
};

struct TriangleRef {
    const PlacedPart* part;
    const std::array<std::uint16_t, 3>* corners;
};

struct Band {
    /// Only as wide as its triangles reach.
    Rect area;
    /// The opaque ones first, and the others in the order of drawing.
    std::vector<TriangleRef> triangles;
};

/// What a thread keeps from band to band.
struct BandBuffers {
    /// Rows of `stride` samples, premultiplied.
    std::vector<Rgba> colours;
    std::vector<float> depths;
    /// The index of the opaque triangle in front, or -1.
    std::vector<std::int32_t> nearest;
    int stride = 0;
};

/// Leaves its samples in `buffers.colours`.
void drawBand(const Band& band, BandBuffers& buffers);

/// The first pixel whose centre lies at or after `edge`, kept from `least` to `most`.
inline int firstCentreFrom(float edge, int least, int most) {
    const float limited = std::min(std::max(static_cast<float>(least), edge - 0.5F), static_cast<float>(most));
    const auto whole = static_cast<int>(limited);
    return whole + (static_cast<float>(whole) < limited ? 1 : 0);
}

} // namespace tessera::render
