#pragma once

#include "core/game/install/unsaved_view.h"
#include "core/game/uses/uses.h"

namespace tessera::game {

/// Notes on the mod's own pictures in the texture folder: a TGA and a DDS of one name ("texture-twins", on the ignored
/// file if there is one), and files that the game never loads ("not-loaded").
Problems textureNotes(const Uses& uses, const UnsavedView& files);

} // namespace tessera::game
