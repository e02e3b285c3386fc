#pragma once

#include "ui/model/node.h"

namespace tessera::ui {

/// Ignores letter case, and underscores, hyphens and spaces inside the word: "xwing" is in "reb_x_wing.dds". A
/// separator at either end of the word must match.
bool containsWord(QStringView name, QStringView word);

/// Puts what the game loads first: its sprites, then its textures, then the entries of other archives, then the rest.
/// Rows of one rank keep their order.
void rankByUse(Nodes& rows);

} // namespace tessera::ui
