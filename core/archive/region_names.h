#pragma once

#include "core/image/geometry.h"

#include <optional>
#include <string>

/// An exported region's file name records its position, so that an import can put it back there.
namespace tessera {

/// Such as "Islands.at-120-48".
std::string regionStem(const std::string& stem, Point origin);
/// Nothing unless the file is named as a region of the picture with that stem.
std::optional<Point> originInName(std::string_view fileName, std::string_view stem);

} // namespace tessera
