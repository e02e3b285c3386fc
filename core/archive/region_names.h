#pragma once

#include "core/image/geometry.h"

#include <optional>
#include <string>

/// A part of a picture leaves under a name that says where it came from, so that it can go back there.
namespace tessera {

/// Such as "Islands.at-120-48".
std::string regionStem(const std::string& stem, Point origin);
/// Nothing unless the file is named as a region of the picture with that stem.
std::optional<Point> originInName(std::string_view fileName, std::string_view stem);

} // namespace tessera
