#pragma once

#include "core/store/folder_scan.h"
#include "ui/model/node.h"

namespace tessera::ui {

/// Everything that is open, as a tree. Nodes change only between aboutToChange() and changed().
class Workspace : public QObject {
    Q_OBJECT

public:
    using OnNode = std::function<void(const NodePtr&)>;

    explicit Workspace(Jobs& jobs) : jobs_(jobs) {}

    Node& root() const { return *root_; }
    const QString& filter() const { return filter_; }
    /// A filter also opens the archives of every folder, so that it reaches their entries.
    void setFilter(const QString& filter);

    /// Opens a file, member or folder in the background, or finds it when it is open already.
    void open(const Path& path);
    NodePtr add(StoredArchive stored, bool isUnsaved);
    /// Adds unsaved edits. They take the row that their file has, unless that has edits too.
    NodePtr restore(StoredArchive stored);
    /// Opens a node of a folder or container, if it is not open yet.
    void load(const NodePtr& node);
    void loadAll();
    /// Takes a top-level node out; for any other, closes its documents.
    void close(const NodePtr& node);

    /// Those at or below a node, inner ones first.
    static std::vector<Document*> documentsIn(Node& node);
    /// A member at or below a node that is open with unsaved edits, or null.
    static const Document* editedMemberIn(Node& node);
    NodePtr nodeOf(const Document& document) const;
    NodePtr nodeAt(const Location& location) const;
    /// The container that a document lies in, if that is open too.
    Document* containerOf(const Document& document) const;

Q_SIGNALS:
    void aboutToChange();
    void changed();
    /// The user asked for this one, so it should be shown.
    void opened(const tessera::ui::NodePtr& node);
    void documentAdded(tessera::ui::Document* document);

private:
    void change(const std::function<void()>& mutate);
    void adopt(Node& node, StoredArchive stored, bool isUnsaved);
    void follow(Node& node);
    void followSave(Node& node);
    void moveToTop(const NodePtr& node);
    void addFolder(const Path& folder, const std::vector<FoundFile>& files);
    void loadSome(const Nodes& nodes, const QString& title, std::function<void()> then);

    Jobs& jobs_;
    NodePtr root_ = std::make_shared<Node>();
    QString filter_;
    bool isLoadingAll_ = false;
};

} // namespace tessera::ui
