#pragma once

#include "core/archive/import.h"
#include "core/formats/ntc/descriptor.h"
#include "core/formats/ntc/training/aligned_vector.h"

#include <climits>

namespace tessera::ntc {

constexpr int mostTrainedChannels = 16;
constexpr int mostTrainedTextures = 12;
constexpr int mostTrainedSide = 16384;
/// A set may have the area of a square with this side.
constexpr int largestTrainedSquare = 8192;

/// A picture that is to become a texture.
struct TextureSource {
    std::string name;
    Import import;
    ColourSpace rgbSpace = ColourSpace::Linear;
    ColourSpace alphaSpace = ColourSpace::Linear;
    /// How many channels the texture had before. It keeps that number if the picture loses nothing by it.
    std::optional<int> formerChannels;
    /// Where a renderer looks for it. It moves only when it has outgrown that place.
    std::optional<int> firstChannel;
    std::string bcFormat;
    /// Set where a manifest names the channels to take.
    std::optional<int> channels;
};

/// What the network is to learn: every channel of every mip, as stored, with 65535 as full scale.
struct Targets {
    struct Level {
        Size size;
        /// Texel after texel, so that a sample costs one miss of the cache. Spare values follow the last, so that
        /// mostTrainedChannels can be read at any texel.
        AlignedVector<std::uint16_t> values;
    };

    const std::uint16_t* texel(int level, int x, int y) const {
        return &levels[level].values[(std::size_t{1} * y * levels[level].size.width + x) * channels];
    }
    Size size() const { return levels[0].size; }

    std::vector<TextureInfo> textures;
    int channels = 0;
    std::vector<Level> levels;
    /// The network learns (value - mean) / spread, with 1 as the value's full scale.
    std::array<float, mostTrainedChannels> means{};
    float spread = 1;
};

using TargetsPtr = std::shared_ptr<const Targets>;

/// Refuses pictures that do not make a set before it takes memory for them.
TargetsPtr loadTargets(const std::vector<TextureSource>& sources, Progress& progress, int mostMips = INT_MAX);
/// One texture, as a perfect decoder would show it.
TileSourcePtr targetPicture(TargetsPtr targets, std::size_t texture);

} // namespace tessera::ntc
