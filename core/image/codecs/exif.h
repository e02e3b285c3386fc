#pragma once

#include "core/image/codecs/image_file.h"

namespace tessera {

/// From 1 to 8, in the TIFF structure that Exif data is. Damage there gives 1, which leaves a picture as stored.
int orientationIn(ByteView tiff);

/// The same file, turned upright from that orientation.
ImageFilePtr upright(ImageFilePtr stored, int orientation);

} // namespace tessera
