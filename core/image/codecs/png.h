#pragma once

#include "core/image/codecs/image_file.h"

namespace tessera {

/// Every kind of PNG, as stored: gamma and colour profiles are never applied.
ImageFilePtr openPng(const ByteSourcePtr& bytes);
/// RGB or RGBA, at a `depth` of 8 or 16 bits.
std::unique_ptr<ImageWriter> pngWriter(Sink& sink, Size size, bool alpha, int depth);

} // namespace tessera
