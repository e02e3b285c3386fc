#pragma once

#include "core/archive/entry.h"
#include "core/image/codecs/image_file.h"

namespace tessera {

constexpr const char* manifestName = "manifest.json";

/// One file or folder name that every OS accepts and that cannot lead elsewhere.
std::string safeFileName(std::string_view name);

/// A safe relative path for each entry; no two differ only in case. A repeat becomes `x-1`, or `x-1.tif`. Without a
/// codec, pictures get PNG, or DDS when they are floats. If given, `folders` has each entry's destination folder, and
/// `conversions` the codec that each file is converted to, if any.
std::vector<std::string> exportFileNames(const Entries& entries, std::optional<Codec> codec,
                                         const std::vector<std::string>& folders = {},
                                         const std::vector<std::optional<Codec>>& conversions = {});

} // namespace tessera
