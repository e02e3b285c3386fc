#pragma once

#include "core/image/tile_source.h"
#include "core/io/streams/byte_source.h"
#include "core/store/location.h"

namespace tessera::game {

/// A model or texture that was found.
struct Asset {
    Location location;
    /// Changes whenever the content may have changed.
    std::string version;
    /// These read from disk. `picture` is only for a texture.
    std::function<ByteSourcePtr()> bytes;
    std::function<TileSourcePtr()> picture;
};

/// Finds files by the names that XML and models know them by.
struct Assets {
    using Search = std::function<std::optional<Asset>(const std::string& name)>;

    Search model;
    Search texture;
};

} // namespace tessera::game
