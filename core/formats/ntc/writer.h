#pragma once

#include "core/formats/ntc/evaluation.h"
#include "core/formats/ntc/geometry.h"

namespace tessera::ntc {

/// The widths of the network's inputs, hidden layers and outputs that NVIDIA's decoders are built for.
constexpr std::array<int, 5> layerSides{48, 64, 48, 32, 16};

/// Four features of each cell, row after row.
using LatentLayer = std::vector<std::uint16_t>;

/// All that a file holds.
struct SetContents {
    Geometry geometry;
    /// There may be gaps between their channels.
    std::vector<TextureInfo> textures;
    /// For each of the geometry's grids, its layers.
    std::vector<std::vector<LatentLayer>> latents;
    /// Int8, then FP8.
    std::vector<Network> networks;
};

/// A file of schema 3.
Bytes writeSet(const SetContents& contents);

/// The same file, with nothing but that name changed.
Bytes withTextureRenamed(const ByteSource& file, const Descriptor& set, std::size_t texture, const std::string& name);

} // namespace tessera::ntc
