#pragma once

#include "core/formats/ntc/descriptor.h"

#include <climits>

/// The sizes of latent images and their use by mips. NVIDIA's CUDA decoder takes no geometry but this.
namespace tessera::ntc {

struct LatentShape {
    /// Texels to a cell of the first latent image, along each side.
    int gridScale = 4;
    int features = 16;

    bool operator==(const LatentShape&) const = default;
    /// Of the first two latent images, without the smaller ones and the networks.
    double bitsPerPixel() const { return 5.0 * features / (gridScale * gridScale); }
};

/// Among the shapes that NVIDIA's encoder chooses from.
LatentShape nearestShape(double bitsPerPixel);
/// The shape that keeps a set's size when it is written anew.
LatentShape shapeOf(const Descriptor& set);

struct Geometry {
    /// Lowers the grid scale where the picture is too small for it. It has mips down to one texel, but no more than
    /// `mostMips`.
    Geometry(Size size, LatentShape wanted, int mostMips = INT_MAX);

    LatentShape shape;
    std::vector<Size> grids;

    std::vector<Mip> mips;
};

} // namespace tessera::ntc
