#pragma once

#include "core/image/codecs/image_file.h"

namespace tessera {

bool looksLikeBmp(ByteView head);
ImageFilePtr openBmp(const ByteSourcePtr& bytes);
/// 32-bit and bottom-up, with an alpha mask.
std::unique_ptr<ImageWriter> bmpWriter(Sink& sink, Size size);

} // namespace tessera
