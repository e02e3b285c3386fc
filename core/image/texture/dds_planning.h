#pragma once

#include "core/image/texture/conversion.h"

namespace tessera {

/// Chooses the layout, the mips and the surfaces of a DDS. `texture` has had its options applied.
dds::Plan planDds(const Texture& texture, const TextureOptions& options, const TextureTarget& target, Problems& losses,
                  const Progress& progress);

} // namespace tessera
