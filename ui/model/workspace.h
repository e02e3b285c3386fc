#pragma once

#include "ui/documents/documents.h"
#include "ui/documents/history.h"
#include "ui/model/folder_rows.h"
#include "ui/model/row_tree.h"

namespace tessera::ui {

/// Joins documents to the rows that show them. A document may have several rows, and one with edits always has one.
class Workspace : public QObject {
    Q_OBJECT
public:
    Workspace(Documents& documents, RowTree& tree);

    /// Makes the row show the document. A document without a mod is edited for the row's mod from now on.
    void attach(FileNode& row, FileDocument& document);
    /// A new top-level row.
    FileNode& addRowFor(FileDocument& document);
    /// For a file that is no archive: its row in an open folder, or else a top-level row of its own.
    FileNode& rowForPlainFile(const Path& realFile);
    /// The top-level row of a folder, which is empty if it is new.
    FolderNode& topRowFor(const Path& realFolder);
    /// Adds a top-level row, even if the folder has one.
    FolderNode& addTopRow(const Path& realFolder);
    void showRows(FolderNode& top, std::shared_ptr<const FolderRows> listing, bool isMerged);
    /// The document for the edits of its loose pictures, which is made on first use.
    FolderDocument& filesOf(FolderNode& top);
    /// For restored edits.
    void attach(FolderNode& top, FolderDocument& files);
    /// Null unless the document is a folder's.
    FolderNode* topRowOf(const Document& files) const;
    /// The rows that are waiting to be opened again.
    std::vector<std::shared_ptr<FileNode>> outdatedRows() const;
    /// Also sets the mod of the documents that are open below `top`.
    void setMod(FolderNode& top, const ModLayersPtr& mod);

    /// The documents that no row outside `scope` shows.
    DocumentList documentsOnlyIn(const Node& scope) const;
    /// Closes documentsOnlyIn() the node and discards their edits. A top-level row is removed too.
    void close(const NodePtr& node);
    /// Closes the pictures that were only viewed, except the last few.
    void closeSparePictures();

    /// The history of the node's top-level row.
    History historyOf(const Node& node) const;
    /// The archive's row, or null. Of several, the one under the same top-level row as `near`.
    NodePtr nodeOf(const ArchiveRef& archive, const Node* near = nullptr) const;

Q_SIGNALS:
    /// The user asked to open this node, so it should be shown.
    void opened(const tessera::ui::NodePtr& node);

private:
    using FileRows = std::vector<std::shared_ptr<FileNode>>;

    /// In the order in which they were opened.
    FileRows openRows() const;
    FileRows rowsOf(const Document& document) const;
    void followFile(FileDocument* document);
    void followFolder(FolderDocument* document);
    void followSave(FileDocument& document, const SaveOutcome& outcome);
    void removeTopRow(Node& row);
    void tidySoon();
    void tidy();

    Documents& documents_;
    RowTree& tree_;
    std::vector<std::weak_ptr<FileNode>> attached_;
    bool isTidyingDue_ = false;
};

} // namespace tessera::ui
