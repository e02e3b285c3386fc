#pragma once

#include "core/game/uses/uses.h"
#include "ui/model/folder_rows.h"

namespace tessera::ui {

/// Each file that the game would load, once, under the path that it asks for. Reads from disk.
FolderRows mergedRowsOf(const game::InstallPtr& install, const Progress& progress);

/// The layer, and the MEG if there is one.
QString originOf(const game::Hit& hit);

/// The use's location, and how the name is derived if the XML does not spell it out.
QString useText(const game::Use& use);

/// With the image that the game would pair it with, if it is an atlas. Reads from disk.
StoredArchive openHit(const game::Install& install, const game::Hit& hit);

} // namespace tessera::ui
