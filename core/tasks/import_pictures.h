#pragma once

#include "core/archive/format.h"
#include "core/archive/picture_options.h"
#include "core/store/stored_archive.h"

/// What happens to pictures on their way into any format.
namespace tessera {

/// Adds entries, or replaces those of the same name.
ArchivePtr withFiles(const Archive& archive, Imports imports, const Options& options, Progress& progress);

enum class PaintMode { Replace, Blend };
ArchivePtr withPainting(const Archive& archive, const Import& import, Point at, PaintMode mode, const Options& options,
                        Progress& progress);

/// How one import would fare.
struct ImportReview {
    /// With its entry name and what it replaces, where it can have them.
    Import import;
    /// Why it cannot go in as it is; empty when it can.
    std::string fault;
    /// Whether another name would mend that.
    bool needsName = false;
};

/// Reads each file's header. Unlike Archive::matched(), one fault stops nothing.
std::vector<ImportReview> reviewImports(const Archive& archive, Imports imports, Progress& progress);

/// What the rules would say of the archive with these matched imports. Nothing is compressed or trained for that.
Problems problemsOfImport(const StoredArchive& target, const Imports& imports, const Options& options,
                          Progress& progress);

} // namespace tessera
