#pragma once

#include "ui/model/workspace.h"

namespace tessera::ui {

/// Reads what the user opens, and the files of rows as they are needed. All of it happens in the background.
class Opener : public QObject {
    Q_OBJECT
public:
    Opener(Jobs& jobs, Documents& documents, RowTree& tree, Workspace& workspace);

    /// A file, member or folder. One that is open already is only shown. `then` runs once it is.
    void open(const Path& path, const std::function<void()>& then = {});
    /// Like open(), for dropped files that the source program may delete at once. Returns when they are safe from
    /// deletion, or the user has cancelled.
    void openDropped(const std::vector<Path>& paths);
    /// Adds a new or restored file. It takes over the file's row, unless that row has edits too.
    FileDocument& add(OpenedFile opened);
    /// For the restored edits of a folder.
    FolderDocument& add(const FolderState& state, const EditedFor& editedFor);

    /// Opens a node of a folder or container, if it is not open yet.
    void load(const NodePtr& node);
    /// Loads several files. `then` runs before any of them can close again.
    void load(const Nodes& files, const std::function<void()>& then);
    /// Loads every archive, so that a search reaches their entries.
    void loadAll();

Q_SIGNALS:
    /// Restored edits were made for this mod, which must now be opened in that row.
    void modWanted(tessera::ui::FolderNode& top, const tessera::ModLayersPtr& mod, bool isFromOtherLayer);

private:
    using FileRows = std::vector<std::shared_ptr<FileNode>>;

    Task taskOpening(const Path& path, bool isDropped, const std::function<void()>& then = {});
    static QString titleOpening(const Path& path);

    void reopenOutdated();
    void showFolder(const Path& folder, FolderRows rows);
    void showFile(const OpenedFile& opened, const std::string& member);
    FileNode* freeRowFor(const OpenedFile& opened) const;
    void loadFiles(const FileRows& rows, const QString& title, const std::function<void(bool isDone)>& then);
    void loadMember(EntryNode& row);

    Jobs& jobs_;
    Documents& documents_;
    RowTree& tree_;
    Workspace& workspace_;
    bool isLoadingAll_ = false;
};

} // namespace tessera::ui
