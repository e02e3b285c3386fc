#pragma once

#include "ui/model/workspace.h"

namespace tessera::ui {

/// The one selection that tree, grid and viewer share.
class Selection : public QObject {
    Q_OBJECT

public:
    explicit Selection(Workspace& workspace);

    const Nodes& nodes() const { return nodes_; }
    /// What the viewer and the properties show. May be null, or not selected.
    const NodePtr& current() const { return current_; }
    /// `source` lets the view that made the change skip it.
    void set(Nodes nodes, NodePtr current, const QObject* source = nullptr);
    void set(const NodePtr& node) { set({node}, node); }
    /// For a change that the window makes in passing, which leaves the centre as it is.
    void move(Nodes nodes, NodePtr current) { set(std::move(nodes), std::move(current), this); }
    void selectEntries(const ArchiveRef& archive, const EntryIds& ids, const QObject* source);

    /// The archive that the current node is, or lies in.
    ArchiveRef archive() const { return current_ ? current_->archive() : ArchiveRef(); }
    Document* document() const { return archive().document; }
    /// The archive that entries() belong to. It differs from archive() for a member that is open.
    ArchiveRef owner() const { return current_ ? current_->owner() : ArchiveRef(); }
    /// Whether entries of other archives than owner() are selected too.
    bool spansArchives() const;
    /// The selected entries of owner(), with those in selected groups.
    Entries entries() const;

    enum class Rows { All, Shown };
    /// The same, without details. With Shown, also without those that the filter hides.
    EntryIds editableIds(Rows rows = Rows::All) const;

Q_SIGNALS:
    /// `source` is the workspace when only the tree changed under the selection.
    void changed(const QObject* source);

private:
    template <typename Visit>
    void forEachEntry(const Visit& visit) const;
    void dropRemoved();

    Workspace& workspace_;
    Nodes nodes_;
    NodePtr current_;
    /// The current node's ancestors, to fall back on when it is removed.
    Nodes trail_;
};

} // namespace tessera::ui
