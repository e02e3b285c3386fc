#pragma once

#include "core/tasks/export_plan.h"

namespace tessera {

struct ExportResult {
    std::vector<Path> files;
    /// An entry that cannot be read does not stop the others.
    std::vector<Error> failures;
    /// How many files were skipped because they existed already.
    std::size_t skipped = 0;
    Problems warnings;
};

/// Throws any open questions before it writes.
ExportResult exportToFolder(const ExportPlan& plan, const Path& folder, const ExportOptions& options,
                            Progress& progress);
ExportResult exportToFolder(const Archive& archive, const Entries& chosen, const Path& folder,
                            const ExportOptions& options, Progress& progress);
/// Exports into one ZIP file, in the exchange view.
ExportResult exportToZip(const Archive& archive, const Entries& chosen, const Path& zip, ExportOptions options,
                         Progress& progress);
/// The file's suffix decides the format.
ExportResult exportToFile(const EntryPtr& entry, const Path& file, const ExportOptions& options, Progress& progress);

} // namespace tessera
