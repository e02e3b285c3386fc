#pragma once

#include "core/archive/format.h"

namespace tessera::zbd {

const Format& format();

} // namespace tessera::zbd
