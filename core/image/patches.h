#pragma once

#include "core/image/tile_source.h"
#include "core/io/streams/sink.h"

namespace tessera {

/// How a picture differs from the file that it was read from.
struct Patches {
    struct Patch {
        Point at;
        Image pixels;
    };
    /// At least that of the file. What lies beyond the file, and under no patch, is clear.
    Size size;
    std::vector<Patch> all;
};

/// Those areas of the picture. docs/dev/stored-formats.md gives the layout.
void writePatches(const TileSource& picture, const std::vector<Rect>& areas, Sink& sink, const Progress& progress);
Patches readPatches(const ByteSource& bytes);

} // namespace tessera
