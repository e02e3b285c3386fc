#pragma once

#include "core/archive/format.h"
#include "core/image/texture/conversion.h"

namespace tessera {

/// The options that are about pictures, whatever format they go into.

/// The DDS options: compression, quality and mips.
std::vector<Option> ddsOptions();
Option maskOption();
/// The options that shrink a picture by halving it.
std::vector<Option> sizeOptions();
/// The format's own options, and after them those for pictures.
std::vector<Option> importOptionsOf(const Format& format);
std::vector<Option> packOptionsOf(const Format& format);

/// `replacedSize` is what "keep" stands for, and is empty for a new entry. Throws when options contradict each other.
TextureOptions textureOptionsOf(const Options& options, Size replacedSize = {});
/// Whether the options ask for any change to a picture.
bool changesPictures(const Options& options);

} // namespace tessera
