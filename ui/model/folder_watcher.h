#pragma once

#include "ui/model/workspace.h"

class QTimer;

namespace tessera::ui {

/// Keeps the open folders in line with the disk. It polls, since that sees every way of saving, on network drives too.
class FolderWatcher : public QObject {
    Q_OBJECT

public:
    FolderWatcher(Workspace& workspace, Jobs& jobs);

    /// Looks now, and makes the thumbnails again even of files that seem unchanged.
    void refresh(const NodePtr& folder);

private:
    void lookAtAll();
    void lookAt(const NodePtr& top);

    Workspace& workspace_;
    Jobs& jobs_;
    QTimer* timer_;
    /// Of each top-level folder's files and stamps, as last applied.
    std::map<std::weak_ptr<Node>, std::size_t, std::owner_less<>> signatures_;
    int running_ = 0;
};

} // namespace tessera::ui
