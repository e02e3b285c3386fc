#pragma once

#include "core/archive/archive.h"
#include "core/image/codecs/image_file.h"
#include "core/io/error.h"

namespace tessera {

struct ExportOptions {
    /// Without one: PNG, or DDS for floats.
    std::optional<Codec> codec;
    int level = 0;
    /// In the pixels of that level.
    std::optional<Rect> region;
    /// The key of one of the entries' other views, where they have it.
    std::string view;
    bool overwrite = false;
    /// The file being read, which is never overwritten.
    Path source;
};

struct ExportResult {
    std::vector<Path> files;
    /// An entry that cannot be read does not stop the others.
    std::vector<Error> failures;
};

/// The view of that key, for the format's own exchange tool.
constexpr const char* exchangeView = "exchange";

/// Exports `chosen`, each under the name that it has in an export of everything. With nothing chosen, exports
/// every entry and the manifest. Without `overwrite`, throws before writing anything if one of the files exists.
ExportResult exportToFolder(const Archive& archive, const Entries& chosen, const Path& folder,
                            const ExportOptions& options, Progress& progress);
/// The same into one ZIP file, in the exchange view.
ExportResult exportToZip(const Archive& archive, const Entries& chosen, const Path& zip, ExportOptions options,
                         Progress& progress);
void exportToFile(const Entry& entry, const Path& file, const ExportOptions& options, Progress& progress);

/// One of the archive's own views, as an entry that can be exported.
EntryPtr entryOfView(const View& view, std::string name);

} // namespace tessera
