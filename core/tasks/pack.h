#pragma once

#include "core/archive/format.h"
#include "core/tasks/source_reader.h"
#include "core/write/write_plan.h"

namespace tessera {

/// The format that a file of this name is written in. Throws when there is none.
const Format& writableFormatFor(const Path& target);

struct PackReport : SaveReport {
    /// How the build turned out, where the format has something to say.
    std::vector<std::string> results;
};

/// Builds `target`, in the format that its suffix names, from a folder, ZIP, image or archive.
PackReport packArchive(const Path& source, const Path& target, const Options& options, Intent intent,
                       Progress& progress, const UnsavedArchives& unsaved = {});

/// Changes whenever a file that packArchive() would read does.
std::string packSourceSignature(const Path& source, const Path& target);

} // namespace tessera
