#pragma once

#include "core/archive/entry.h"
#include "core/image/codecs/image_file.h"

namespace tessera {

/// A view for each face of a cube map or slice of an array or volume, the first too. None for a file of one picture.
inline std::vector<View> surfaceViews(const ImageFile& file) {
    std::vector<View> views;
    for (int i = 0; i < file.surfaceCount() && file.surfaceCount() > 1; ++i)
        views.push_back({file.surfaceKey(i), file.surfaceName(i),
                         [bytes = file.bytes(), i]() -> TileSourcePtr { return openImage(bytes)->surface(i); }});
    return views;
}

} // namespace tessera
