#pragma once

#include "ui/common/actions.h"

namespace tessera::ui {

/// What a command needs before it can be chosen.
QString whyGreyedOut(Act act);

} // namespace tessera::ui
