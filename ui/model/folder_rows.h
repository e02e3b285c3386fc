#pragma once

#include "core/store/folder_scan.h"
#include "ui/model/node_kinds.h"

namespace tessera::ui {

/// A file below a folder row.
struct FolderRow {
    /// Relative, with slashes.
    std::string name;
    /// With a failure, it is a folder that cannot be read.
    FoundFile found;
    std::optional<os::FileStamp> stamp;
    /// Set in the game's view of a mod.
    std::shared_ptr<const FileOrigin> origin;
};

/// Reads from disk. Without `withStamps` it is quicker, and sees only which files there are.
FolderRows folderRowsOf(const Path& folder, bool withStamps, const Progress& progress);
/// The same rows, with the stamps that their files have now.
FolderRows restamped(FolderRows rows, const Progress& progress);

/// Brings the rows below a top-level folder in line with its listing and its unsaved edits. Rows of files that are
/// still there stay the same objects, and a file that is no longer listed keeps its row while it has edits.
void syncWithFolder(FolderNode& top);

} // namespace tessera::ui
