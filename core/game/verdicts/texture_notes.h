#pragma once

#include "core/game/install/unsaved_view.h"
#include "core/game/uses/uses.h"

namespace tessera::game {

/// Notes on the mod's own pictures in the texture folder: which the game takes of a TGA and a DDS of one name
/// ("texture-twins", on the one that it passes over if there is one), and those that it never loads ("not-loaded").
Problems textureNotes(const Uses& uses, const UnsavedView& files);

} // namespace tessera::game
