#pragma once

#include "core/image/codecs/image_file.h"
#include "core/image/texture/role.h"
#include "core/tasks/gather.h"
#include "ui/documents/archive_ref.h"

namespace tessera::ui {

class ArtSource;
struct Node;
struct FileOrigin;
using NodePtr = std::shared_ptr<Node>;
using Nodes = std::vector<NodePtr>;

/// One row of the tree. node_kinds.h has the kinds.
struct Node : std::enable_shared_from_this<Node> {
    enum class Kind { Folder, File, Group, Entry, Units, Unit };

    explicit Node(Kind nodeKind) : kind(nodeKind) {}
    Node(const Node&) = delete;
    virtual ~Node() = default;

    const Kind kind;
    QString label;
    /// The name that views show instead of the label, if any: the name of a mod, or a chain of single folders.
    QString caption;
    /// Null for the root, and once removed.
    Node* parent = nullptr;
    Nodes children;
    QString failure;
    /// The facts of content(), once a FactsFetcher has read them.
    std::optional<PictureFacts> facts;
    /// Whether the user wants alpha that is a mask shown as transparency.
    bool showsMask = false;
    bool isExpanded = false;
    /// Set on a top-level row, and replaced whenever a model below the row may look different.
    std::shared_ptr<const ArtSource> art;

    /// Whether it passes the filter by itself, and whether it or anything inside it does.
    bool isMatch = true;
    bool passesFilter = true;
    /// The tree as the views know it, which only RowTree changes: the shown children, the shown parent, and this node's
    /// row in that parent or -1.
    Nodes shown;
    Node* shownIn = nullptr;
    int row = -1;

    /// Null for a node of another kind.
    template <typename Other>
    Other* as() {
        return Other::includes(kind) ? static_cast<Other*>(this) : nullptr;
    }
    template <typename Other>
    const Other* as() const {
        return Other::includes(kind) ? static_cast<const Other*>(this) : nullptr;
    }

    const QString& title() const { return caption.isEmpty() ? label : caption; }
    virtual Location location() const { return {}; }
    /// Null unless it is an entry of an archive.
    const EntryPtr& entry() const;
    /// Whether that entry is one of the archive's details, which cannot be edited.
    bool isDetail() const;
    /// Null unless it is a file in the game's view of a mod.
    const FileOrigin* origin() const;
    /// Whether it opens as an archive or picture.
    bool canOpen() const;
    /// Whether opening it gives it children.
    bool holdsEntries() const;
    bool isOpening() const;
    bool isOpen() const;

    bool isTopLevel() const { return parent && !parent->parent; }
    bool isUnopened() const { return canOpen() && !isOpen() && failure.isEmpty(); }
    /// Whether it has, or once opened would have, things inside.
    bool isContainer() const {
        return kind == Kind::Folder || kind == Kind::Group || kind == Kind::Units || holdsEntries();
    }
    /// Whether it is a file that is neither a picture nor an archive.
    bool isPlainFile() const;
    /// Whether it is a unit, or a file with a model.
    bool isModel() const {
        return kind == Kind::Unit || (label.endsWith(u".alo", Qt::CaseInsensitive) && isPlainFile());
    }
    /// Whether it is a picture file, loose or a member.
    bool isPictureFile() const;
    /// The roles in the node's mod. Empty outside a mod, and until the mod's models have been read.
    TextureRoles textureRoles() const;
    TextureRole textureRole() const;
    /// Whether it and all above it pass the filter.
    bool isShown() const { return parent && row >= 0; }
    /// Whether the filter hides anything below it.
    bool holdsHidden() const;
    /// The top-level node that it is, or lies below.
    const Node& top() const { return parent && parent->parent ? parent->top() : *this; }
    Node& top() { return parent && parent->parent ? parent->top() : *this; }
    bool isWithin(const Node& scope) const { return this == &scope || (parent && parent->isWithin(scope)); }

    /// The archive that this node is, when it is open.
    virtual ArchiveRef ownArchive() const { return {}; }
    /// The nearest open archive, from this node up.
    ArchiveRef nearestArchive() const;
    /// The archive that subject() is an entry of.
    ArchiveRef owningArchive() const;
    /// The entry that the node stands for: its own, or the only entry of an open single-picture file.
    virtual EntryPtr subject() const { return nullptr; }
    /// subject(), or else the file itself as an entry. The same object always means the same pixels.
    virtual EntryPtr content() const { return subject(); }

    void adopt(const NodePtr& child);
    /// Closes the node and removes all nodes below it. Code that still holds one can tell by its null parent.
    virtual void dismantle();

    /// This node and all below it, parents first.
    template <typename Visit>
    void forEach(const Visit& visit) {
        visit(*this);
        for (const NodePtr& child : children)
            child->forEach(visit);
    }
};

/// What the gallery shows of `scope`, in order. With `deep`, folders give their content; with `intoArchives`, open
/// archives too.
Nodes shownBelow(const Node& scope, bool deep, bool intoArchives);

/// The row to select once that one is deleted, so that the keyboard stays where it was. Null for none.
NodePtr successorOf(const Node& node);

/// Below `node`, replaces each folder that holds only one subfolder with that subfolder.
void foldChains(Node& node);

/// Expands the node, and goes on while there is only one folder inside.
void expandChain(Node& node);

/// The folder or archive in `scope` that is, or was listed as being, at that place. An open one wins. Null when there
/// is none.
NodePtr rowAt(Node& scope, const Location& location);

} // namespace tessera::ui
