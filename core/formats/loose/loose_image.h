#pragma once

#include "core/archive/format.h"
#include "core/image/codecs/image_file.h"

namespace tessera::loose {

/// An image file as an archive of one entry.
const Format& format(Codec codec);

} // namespace tessera::loose
