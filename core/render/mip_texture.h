#pragma once

#include "core/image/tile_source.h"

namespace tessera::render {

/// A picture with all its mips in one block of memory, for the renderer to sample.
class MipTexture {
public:
    static constexpr int largestSide = 4096;

    /// From its first level whose sides are at most `side`.
    MipTexture(const TileSourcePtr& picture, int side, const Progress& progress);

    Size size() const { return size_; }
    int lastLevel() const { return size_.fullLevelCount() - 1; }
    const std::vector<Rgba>& texels() const { return texels_; }
    /// Where each level begins among the texels.
    const std::array<std::int32_t, 16>& starts() const { return starts_; }

private:
    Size size_;
    std::vector<Rgba> texels_;
    std::array<std::int32_t, 16> starts_{};
};
using MipTexturePtr = std::shared_ptr<const MipTexture>;

} // namespace tessera::render
