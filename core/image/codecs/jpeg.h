#pragma once

#include "core/image/codecs/image_file.h"

namespace tessera {

/// Turned upright as its Exif data says. Colour profiles are never applied.
ImageFilePtr openJpeg(const ByteSourcePtr& bytes);
[[noreturn]] void refuseToWriteJpeg();

} // namespace tessera
