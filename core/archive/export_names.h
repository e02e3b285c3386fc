#pragma once

#include "core/archive/entry.h"
#include "core/image/codecs/image_file.h"

namespace tessera {

constexpr const char* manifestName = "manifest.json";

/// One file or folder name that every OS accepts and that cannot lead elsewhere.
std::string safeFileName(std::string_view name);

/// A safe relative path for each entry; no two differ only in case. A repeat becomes `x-1`, or `x-1.tif`.
/// Without a codec, pictures get PNG, or DDS when they are floats.
/// `folders`, if given, has for each entry the folder that it goes into; and `conversions`, for each file the
/// kind of picture that it becomes, if any.
std::vector<std::string> exportFileNames(const Entries& entries, std::optional<Codec> codec,
                                         const std::vector<std::string>& folders = {},
                                         const std::vector<std::optional<Codec>>& conversions = {});

} // namespace tessera
