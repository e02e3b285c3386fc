#pragma once

#include "core/store/folder_scan.h"
#include "ui/model/node.h"

/// Keeps the rows of the tree in line with what they show. Rows of things that are still there stay the same objects.
namespace tessera::ui {

/// Whether the node's document has changed only within its rows, so that views need no new layout.
bool keepsItsRows(const Node& node);
void syncWithDocument(Node& node);

/// A file below a folder row.
struct FolderRow {
    /// Relative, with slashes.
    std::string name;
    /// Its format is null for a folder that cannot be read.
    FoundFile found;
    std::optional<os::FileStamp> stamp;
    /// With it, the format may be null for a file that is no archive.
    std::shared_ptr<const Supply> supply;
};

/// Reads from disk. Without `withStamps` it is quicker, and sees only which files there are.
std::vector<FolderRow> folderRowsOf(const Path& folder, bool withStamps, const Progress& progress);

/// The same rows, with the stamps that their files have now.
FolderRows restamped(FolderRows rows, const Progress& progress);

/// A file that is gone keeps its row while it has edits. Returns the open files that have changed.
std::vector<Document*> syncWithFolder(Node& top, FolderRows rows);

} // namespace tessera::ui
