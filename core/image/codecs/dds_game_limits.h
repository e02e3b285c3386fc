#pragma once

#include "core/image/codecs/dds_header.h"

namespace tessera::dds {

/// What is amiss in a file with this header, and what Direct3D would make of it.
Problems problemsOf(const Header& header);

} // namespace tessera::dds
