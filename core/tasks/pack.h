#pragma once

#include "core/archive/format.h"

namespace tessera {

/// The format that a file of this name is written in. Throws when there is none.
const Format& writableFormatFor(const Path& target);

/// Builds `target`, in the format that its suffix names, from a folder, ZIP, image or archive.
/// Returns what the user should be told about the result.
std::vector<std::string> packArchive(const Path& source, const Path& target, const Options& options, bool overwrite,
                                     Progress& progress);

/// Changes whenever a file that packArchive() would read does.
std::string packSourceSignature(const Path& source, const Path& target);

} // namespace tessera
