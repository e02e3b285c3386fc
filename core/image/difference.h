#pragma once

#include "core/image/tile_source.h"

namespace tessera {

/// In codes of one channel.
struct Loss {
    double mean = 0;
    int largest = 0;
};

/// Between images of one size. Colour that is clear in both does not count.
Loss lossBetween(const Image& a, const Image& b);

/// At the precision of the coarser one.
bool haveSamePixels(const TileSource& a, const TileSource& b, const Progress& progress);

/// Over the channels that either picture uses: red alone where both are grey, and alpha unless both are opaque.
struct PixelError {
    /// In decibels. Infinite where they are equal.
    double psnr = 0;
    /// In 255ths of the full scale, and so a whole number between pictures of 8 bits.
    double largest = 0;
};

/// Between pictures of one size, band by band.
PixelError errorBetween(const TileSource& a, const TileSource& b, const Progress& progress);

/// Of pictures of one size: how much each colour differs, times `gain`, and in grey how much alpha does.
TileSourcePtr differencePicture(TileSourcePtr a, TileSourcePtr b, float gain);

} // namespace tessera
