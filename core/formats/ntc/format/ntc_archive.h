#pragma once

#include "core/archive/format.h"

namespace tessera::ntc {

const Format& format();

} // namespace tessera::ntc
