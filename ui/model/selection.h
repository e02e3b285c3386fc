#pragma once
#include "ui/model/opener.h"

namespace tessera::ui {

/// The face or slice of the current entry that the viewer shows.
struct SurfaceInView {
    int index;
    View view;
};

/// The one selection that tree, grid and viewer share.
class Selection : public QObject {
    Q_OBJECT

public:
    Selection(Documents& documents, RowTree& tree, Workspace& workspace, Opener& opener);

    const Nodes& nodes() const { return nodes_; }
    /// What the viewer and the properties show. May be null, or not selected.
    const NodePtr& current() const { return current_; }
    /// `source` lets the view that made the change skip it.
    void set(Nodes nodes, NodePtr current, const QObject* source = nullptr);
    void set(const NodePtr& node) { set({node}, node); }
    /// Changes the selection as a side effect, leaving the centre as it is.
    void move(Nodes nodes, NodePtr current) { set(std::move(nodes), std::move(current), this); }
    void selectEntries(const ArchiveRef& archive, const EntryIds& ids, const QObject* source);

    /// While held, edits and undos select nothing, so that their effect can be watched on what is in view.
    void setHeld(bool isHeld) { isHeld_ = isHeld; }
    /// Whether the pick that is being announced was made by an edit, an undo or a redo.
    bool followsEdit() const { return followsEdit_; }

    /// The archive that the current node is, or lies in.
    ArchiveRef archive() const { return current_ ? current_->nearestArchive() : ArchiveRef(); }
    FileDocument* document() const { return archive().document; }
    /// The document that Save applies to. For a folder, or a picture in it without edits of its own, the folder's.
    Document* documentToSave() const;
    /// The mod that the current node is seen in. Null for none.
    ModLayersPtr mod() const;
    /// The history of the current node's top-level row.
    History history() const { return current_ ? workspace_.historyOf(*current_) : History(); }
    /// The archive that entries() belong to. It differs from archive() for a member that is open.
    ArchiveRef owner() const { return current_ ? current_->owningArchive() : ArchiveRef(); }
    /// Whether entries of other archives than owner() are selected too.
    bool spansArchives() const;
    /// The selected entries of owner(), with those in selected groups.
    Entries entries() const;

    const std::optional<SurfaceInView>& surfaceInView() const { return surfaceInView_; }
    void setSurfaceInView(std::optional<SurfaceInView> surface) { surfaceInView_ = std::move(surface); }

    enum class Rows { All, Shown };
    /// The ids of entries(), without details. With Shown, also without the entries that the filter hides.
    EntryIds editableIds(Rows rows = Rows::All) const;

Q_SIGNALS:
    /// Other rows were chosen, by the user or for the user.
    void picked(const QObject* source);
    /// The chosen rows show something else, or some have gone: after an edit, an undo, a save or a change on disk.
    void contentChanged();

private:
    template <typename Visit>
    void forEachEntry(const Visit& visit) const;
    void store(Nodes nodes, NodePtr current);
    void followRows(const Node& scope);
    void selectFiles(FolderNode& top, const Entries& files);
    void showChange(const ArchiveRef& archive, const Changes& changes);

    RowTree& tree_;
    Workspace& workspace_;
    Opener& opener_;
    Nodes nodes_;
    NodePtr current_;
    /// The current node's ancestors, to fall back on when it is removed.
    Nodes trail_;
    std::optional<SurfaceInView> surfaceInView_;
    bool followsEdit_ = false;
    bool isHeld_ = false;
};

} // namespace tessera::ui
