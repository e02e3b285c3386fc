#pragma once

#include "core/archive/pack_source.h"

namespace tessera {

/// A folder, a ZIP, an image or another archive. Nothing outside a folder or ZIP is ever read.
PackSource readPackSource(const Path& path, Progress& progress);

} // namespace tessera
