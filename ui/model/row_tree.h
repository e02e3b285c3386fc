#pragma once

#include "ui/model/filter.h"
#include "ui/model/list_edit.h"
#include "ui/model/node_kinds.h"

namespace tessera::ui {

/// The rows of all that is open, and the filter over them. It tells the views of each row that comes or goes.
class RowTree : public QObject {
    Q_OBJECT
public:
    FolderNode& root() const { return *root_; }

    /// Rows change only inside `mutate`, and only at or below `scope`.
    void change(Node& scope, const std::function<void()>& mutate);
    /// While this is true, the views hold rows that may have left the tree.
    bool isChanging() const { return isChanging_; }

    const Filter& filter() const { return filter_; }
    void setFilter(const QString& text);
    /// Teaches the filter a condition, or tells it that the answers have changed.
    void setMark(const QString& condition, std::function<bool(const Node&)> meets);
    void refilterSoon();

Q_SIGNALS:
    // For the tree's model.
    void aboutToRemove(const tessera::ui::Node& parent, int first, int last);
    void removed();
    void aboutToInsert(const tessera::ui::Node& parent, int first, int last);
    void inserted();
    void aboutToRefill();
    void refilled();

    /// A change is over. `hasNewRows` is false when the same rows only show something else.
    void changed(const tessera::ui::Node& scope, bool hasNewRows);
    /// Emitted after changed().
    void filterChanged();

private:
    struct Insertions {
        Node* parent;
        Nodes wanted;
        std::vector<ListEdit::Span> spans;
    };

    /// Returns whether any row came or went.
    bool publish(Node& scope);
    void publishRemovals(Node& node, std::vector<Insertions>& toCome);

    std::shared_ptr<FolderNode> root_ = std::make_shared<FolderNode>();
    Filter filter_;
    Filter::Marks marks_;
    /// The scope of the change in progress.
    NodePtr scope_;
    bool isChanging_ = false;
    bool isRefilterDue_ = false;
};

} // namespace tessera::ui
