#pragma once

#include "ui/model/document.h"

namespace tessera::ui {

struct Node;
using NodePtr = std::shared_ptr<Node>;
using Nodes = std::vector<NodePtr>;

/// One row of the tree.
struct Node : std::enable_shared_from_this<Node> {
    enum class Kind {
        /// On disk.
        Folder,
        /// An archive or image on disk.
        File,
        /// A folder inside an archive.
        Group,
        Entry,
    };

    Kind kind = Kind::Folder;
    QString label;
    /// Null for the root, and once removed.
    Node* parent = nullptr;
    Nodes children;

    /// Of a Folder or File.
    Path path;
    EntryPtr entry;
    /// Whether the entry is one of the archive's details, which cannot be edited.
    bool isDetail = false;
    /// Whether it opens as a document: a File, or a member that is an archive.
    bool canOpen = false;
    /// Whether opening it gives it children.
    bool holdsEntries = false;
    bool isOpening = false;
    std::unique_ptr<Document> document;
    QString failure;

    /// The children that pass the filter, and this node's place among its parent's; -1 when it does not pass.
    std::vector<Node*> shown;
    int row = -1;
    bool isExpanded = false;

    bool isUnopened() const { return canOpen && !document && failure.isEmpty(); }
    /// Whether the grid shows it, and not what is in it.
    bool isLeaf() const { return kind == Kind::Entry ? !document : kind == Kind::File && (!holdsEntries || !document); }
    /// The nearest node with a document, from this one up.
    Node* documentNode();
    /// The document that this node's entry belongs to.
    Document* owner() const;
    /// The entry that it stands for: its own, or the only one of a file that is one picture.
    EntryPtr subject() const;
    Location location() const;

    /// This node and all below it, parents first.
    template <typename Visit>
    void forEach(const Visit& visit) {
        visit(*this);
        for (const NodePtr& child : children)
            child->forEach(visit);
    }
};

/// The shown leaves at or below `node`, in order. Without `intoArchives`, an archive below it counts as one.
void collectShownLeaves(Node& node, bool intoArchives, Nodes& leaves);

/// Brings the rows below a document's node in line with its archive. Rows of entries that are still there stay the
/// same objects. Returns the nodes that were taken out.
Nodes syncWithDocument(Node& node);

/// Sets `shown` and `row` below `root`. A node passes when each word is in its name or in that of a node above it.
void applyFilter(Node& root, const QString& filter);

} // namespace tessera::ui
