#pragma once

#include "core/game/uses/uses.h"
#include "ui/model/row_tree.h"

namespace tessera::ui {

/// Lists the mod's own units, and with `withInherited` those of its parents and its game too. A unit keeps its row.
void showUnits(RowTree& tree, FolderNode& top, const game::Units& units, bool withInherited);

} // namespace tessera::ui
