#pragma once

#include "core/archive/format.h"

namespace tessera::mega {

const Format& format();

} // namespace tessera::mega
