#pragma once

#include "core/formats/zbd/texture.h"
#include "core/io/streams/stash.h"

namespace tessera::zbd {

/// How a picture is to be stored.
struct Encoding {
    Alpha alpha = Alpha::None;
    bool indexed = false;
    /// -1 for a local palette.
    std::int32_t globalIndex = -1;
    PalettePtr globalPalette;
    /// A global palette's colours in use; or a local palette, kept if it has every colour needed.
    Palette palette;
    /// Kept if they still give the picture, so that repeated palette colours stay apart.
    Bytes indices;
    bool dither = false;
};

/// The least that keeps the picture's alpha.
Alpha alphaNeededBy(const Image& image);

/// In mech3ax's form a palette image with simple alpha has no alpha: the colour of entry 0 stands for it.
/// Makes those pixels clear, and returns whether there were any.
bool clearKeyColour(Image& image, const Encoding& encoding);

/// Sets the texture's size, alpha, palette and data.
void encodeInto(Texture& texture, const Image& image, const Encoding& encoding, Stash& stash);

} // namespace tessera::zbd
