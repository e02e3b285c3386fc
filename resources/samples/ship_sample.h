#pragma once

#include "core/image/image.h"

#include <string>

/// The ships of the sample game.
namespace tessera::samples {

/// It wears Gunship.tga, Gunship_Normal.tga and Engine_Glow.tga, and has the bones HP_Left and HP_Right.
Bytes gunshipModel();
Bytes turretModel();
/// A plain dart with one texture.
Bytes scoutModel(const std::string& texture);

/// Its alpha marks where the team colour goes.
Image gunshipPaint(int side);
Image gunshipNormals(int side);
Image engineGlow(int side);

} // namespace tessera::samples
