#pragma once

#include "ui/common/disk_watcher.h"
#include "ui/model/workspace.h"

namespace tessera::ui {

/// Keeps the rows of the open folders in line with the disk.
class FolderFollower : public QObject {
public:
    FolderFollower(DiskWatcher& disk, RowTree& tree, Workspace& workspace);

    /// Looks now, and makes the thumbnails again even of files that seem unchanged.
    void refresh(Node& folder);

private:
    Task lookAt(FolderNode& top);
    void watchNewFolders();

    DiskWatcher& disk_;
    RowTree& tree_;
    Workspace& workspace_;
    struct Watched {
        bool isFirstLook = true;
        /// Whether the next look is shown even if it finds nothing new.
        bool isRefreshed = false;
        QObject owner;
    };
    std::map<std::shared_ptr<FolderNode>, Watched> watched_;
};

} // namespace tessera::ui
