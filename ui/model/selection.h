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
    void selectEntries(const Document& document, const EntryIds& ids, const QObject* source = nullptr);

    /// The document that the current node is, or lies in.
    Document* document() const;
    /// The document that entries() belong to. It differs from document() for a member that is open as an archive.
    Document* owner() const { return current_ ? current_->owner() : nullptr; }
    /// Whether entries of other archives than owner() are selected too.
    bool spansArchives() const;
    /// The selected entries of owner(), with those in selected groups.
    Entries entries() const;
    /// The same, without details.
    EntryIds editableIds() const;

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
