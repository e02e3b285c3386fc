#include "core/render/mip_texture.h"

#include "core/image/halving.h"
#include "core/image/pyramid.h"

namespace tessera::render {

MipTexture::MipTexture(const TileSourcePtr& picture, int side, const Progress& progress) {
    int first = 0;
    while (std::max(picture->bounds(first).width, picture->bounds(first).height) > std::clamp(side, 1, largestSide))
        ++first;
    size_ = picture->bounds(first).size();
    texels_.reserve(static_cast<std::size_t>(size_.area() * 3 / 2));
    // Alpha is mostly a mask in a model's texture, so it weights no colour.
    Image level = (first < picture->levelCount() ? picture : withAllLevels(picture, true))
                      ->read(first, Rect::of(size_), progress);
    for (int index = 0; index <= lastLevel(); ++index) {
        if (index > 0)
            level = first + index < picture->levelCount()
                        ? picture->read(first + index, picture->bounds(first + index), progress)
                        : halved(level, true);
        starts_.at(index) = static_cast<std::int32_t>(texels_.size());
        texels_.insert(texels_.end(), level.pixels().begin(), level.pixels().end());
    }
}

} // namespace tessera::render
