#pragma once

#include "core/image/texture/conversion.h"

/// The steps of a conversion that change pixels.
namespace tessera {

bool isOpaqueThroughout(const Texture& texture, const Progress& progress);

/// The texture made opaque, scaled and bled as the options say. With `mayKeepFile`, an option that changes no
/// pixel leaves the file as it is.
Texture adjusted(Texture texture, TextureOptions options, const TextureTarget& target, bool mayKeepFile,
                 const Progress& progress);

/// With the alpha or the colour of `old`, which has a picture for each surface or just one for all.
Texture withPartKept(Texture texture, Kept kept, const std::vector<TileSourcePtr>& old, const Progress& progress);

} // namespace tessera
