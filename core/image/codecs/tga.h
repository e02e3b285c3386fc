#pragma once

#include "core/image/codecs/image_file.h"

namespace tessera {

bool looksLikeTga(ByteView head);
ImageFilePtr openTga(const ByteSourcePtr& bytes);
/// 32-bit and uncompressed.
std::unique_ptr<ImageWriter> tgaWriter(Sink& sink, Size size, bool bottomUp = true, int alphaBits = 8);

} // namespace tessera
