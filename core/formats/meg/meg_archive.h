#pragma once

#include "core/archive/format.h"

namespace tessera::meg {

const Format& format();

} // namespace tessera::meg
