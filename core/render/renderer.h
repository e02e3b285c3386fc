#pragma once

#include "core/render/camera.h"
#include "core/render/mip_texture.h"

namespace tessera::render {

/// All that a picture of a scene depends on. It shares what is large, so it is cheap to copy.
struct Shot {
    /// How many times the triangles may cover the picture.
    static constexpr int mostOverdraw = 256;
    static constexpr int largestSide = 8192;

    std::shared_ptr<const Scene> scene;
    /// Null for one that is missing. An opaque part is then grey, and any other is left out.
    std::vector<MipTexturePtr> textures;
    Camera camera;
    Size size;
    glm::vec3 team{1};
    /// Shows the base textures as they are, without light or team colour.
    bool isFlat = false;
    /// Along each side of a pixel. More than one smooths the edges.
    int samples = 1;
};

/// Premultiplied, on transparency. `into` has the shot's size. Throws past the limit on overdraw.
void draw(const Shot& shot, Image& into, const Progress& progress);
/// With straight alpha and smooth edges. It draws when it is first read.
TileSourcePtr pictureOf(Shot shot);
/// The index of the material at that pixel. A glow counts only where nothing solid is behind it.
std::optional<std::size_t> materialAt(const Shot& shot, Point pixel);

} // namespace tessera::render
