#pragma once

#include "ui/model/context.h"
#include "ui/model/folder_follower.h"

namespace tessera::ui {

class Actions;
class SaveCommands;

/// Making, opening, reading again and closing.
class FileCommands : public QObject {
    Q_OBJECT

public:
    FileCommands(const Context& context, Actions& actions, SaveCommands& saving);

    /// Keeps what is open now, for Reopen Last Session.
    void rememberSession() const;

private:
    void reload(const NodePtr& node);
    bool mayDropEdits(Document& document) const;
    void locateImage(const ArchiveRef& atlas);
    void newAtlas();
    void build();
    void closeCurrent();

    const Context& context_;
    SaveCommands& saving_;
    FolderFollower folders_;
};

} // namespace tessera::ui
