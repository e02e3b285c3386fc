#pragma once

#include "ui/model/context.h"

namespace tessera::ui {

class Actions;

/// Copy Name, Copy Path and Show in Folder.
void bindPlaceCommands(const Context& context, Actions& actions);

} // namespace tessera::ui
