#pragma once

#include "ui/model/filter.h"
#include "ui/model/rows.h"

namespace tessera::ui {

/// Everything that is open, as a tree. Rows come and go only between aboutToChange() and changed().
class Workspace : public QObject {
    Q_OBJECT

public:
    explicit Workspace(Jobs& jobs);

    Node& root() const { return *root_; }
    const Filter& filter() const { return filter_; }
    /// A filter also opens the archives of every folder, so that it reaches their entries.
    void setFilter(const QString& text);
    /// Teaches the filter a condition, or tells it that the answers have changed.
    void setMark(const QString& condition, std::function<bool(const Node&)> meets);

    /// Opens a file, member or folder in the background, or finds it when it is open already.
    void open(const Path& path);
    /// Until the files that open() was given are open, while the window goes on painting.
    void waitForOpening() const;
    /// A file with edits takes the row that it has, unless that has edits too.
    NodePtr add(std::shared_ptr<OpenFile> file, const Path& realPath);
    /// The top-level row of a folder, which is empty if it is new.
    NodePtr topRowFor(const Path& realFolder);
    void showRows(Node& top, const FolderRows& rows);
    /// Opens a node of a folder or container, if it is not open yet.
    void load(const NodePtr& node);
    void loadAll();
    /// Reads what the headers say, for those that lack it.
    void fetchFacts(const Nodes& nodes);
    /// Takes a top-level node out; for any other, closes its document.
    void close(const NodePtr& node);
    /// Rows change only inside this.
    void change(const std::function<void()>& mutate);

    static std::vector<Document*> documentsIn(Node& node);
    std::vector<Document*> documents() const;
    /// Null when that file is not open.
    Document* documentAt(const Path& realPath) const;
    NodePtr nodeOf(const ArchiveRef& archive) const;
    NodePtr nodeAt(const Location& location) const;

Q_SIGNALS:
    void aboutToChange();
    void changed();
    /// The same rows show something else.
    void updated();
    void factsArrived();
    /// The user asked for this one, so it should be shown.
    void opened(const tessera::ui::NodePtr& node);
    void documentAdded(tessera::ui::Document* document);

private:
    void addFolder(const Path& folder, FolderRows rows);
    NodePtr addFile(const StoredArchive& stored, const Path& realPath);
    void adopt(Node& node, std::shared_ptr<OpenFile> file, const Path& realPath);
    void takeOver(Node& node, const StoredArchive& stored, const Path& realPath);
    void follow(Document& document);
    void followSave(Document& document, const std::vector<Path>& written);
    void loadFiles(const Nodes& nodes, const QString& title, const std::function<void()>& then);
    void loadMember(const NodePtr& node);
    void closeSparePictures();
    void serveConditions();
    void refilterSoon();

    Jobs& jobs_;
    NodePtr root_ = std::make_shared<Node>();
    /// In the order in which they were opened.
    std::vector<std::pair<QPointer<Document>, std::weak_ptr<Node>>> homes_;
    Filter filter_;
    Filter::Marks marks_;
    std::unordered_set<const Entry*> fetching_;
    /// Each opening that has not ended holds a copy.
    std::shared_ptr<int> openings_ = std::make_shared<int>();
    bool isLoadingAll_ = false;
    bool isRefilterDue_ = false;
};

/// Expands the node, and goes on while there is only one folder inside.
void expandChain(Node& node);

} // namespace tessera::ui
