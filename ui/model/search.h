#pragma once

#include "ui/model/node.h"

namespace tessera::ui {

/// In any letter case, and whatever underscores, hyphens and spaces lie inside: "xwing" is in "reb_x_wing.dds". One
/// that begins or ends the word must be there.
bool containsWord(QStringView name, QStringView word);

/// Puts what the game loads first: its sprites, then its textures, then the entries of other archives, then the rest.
/// Rows of one rank keep their order.
void rankByUse(Nodes& rows);

} // namespace tessera::ui
