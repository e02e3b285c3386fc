#pragma once

#include "core/render/renderer.h"

namespace tessera::bench {

/// Draws a scene with Mesa's llvmpipe as our renderer does while it moves: with the same light, bilinear filtering in
/// the nearest mip, and no smoothing. Geometry and textures are uploaded once.
class LlvmpipePeer {
public:
    explicit LlvmpipePeer(const render::Shot& shot);
    ~LlvmpipePeer();

    /// The shot may differ from the first only in its camera.
    const Image& draw(const render::Shot& shot);

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace tessera::bench
