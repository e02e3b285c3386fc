#pragma once

#include "core/archive/format.h"

namespace tessera::zip {

const Format& format();

} // namespace tessera::zip
