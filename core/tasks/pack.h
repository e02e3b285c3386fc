#pragma once

#include "core/archive/format.h"
#include "core/archive/measured.h"
#include "core/tasks/source_reader.h"
#include "core/write/write_plan.h"

namespace tessera {

/// The format that a file of this name is written in. Throws when there is none.
const Format& writableFormatFor(const Path& target);

struct PackReport : SaveReport {
    /// How the build turned out, where the format has something to say.
    std::vector<std::string> results;
    /// The results as numbers.
    Measured::Results measured;
};

/// The format that such a source is most likely meant for.
const Format& suggestedFormat(const PackSource& source);

/// What a build would take from its source.
struct PackContents {
    std::vector<std::string> files;
    /// Warnings about files that are left out.
    std::vector<std::string> warnings;
};
/// Throws where a build would refuse the source as a whole. It reads no pixels.
PackContents packContents(const PackSource& source, const Format& format);

/// Builds `target`, in the format that its suffix names, from a folder, ZIP, image or archive.
PackReport packArchive(const Path& source, const Path& target, const Options& options, Intent intent,
                       Progress& progress, const UnsavedArchives& unsaved = {});

/// Changes whenever a file that packArchive() would read does.
std::string packSourceSignature(const Path& source, const Path& target);

} // namespace tessera
