#pragma once

#include "core/image/codecs/image_file.h"
#include "core/tasks/gather.h"
#include "ui/documents/document.h"

namespace tessera::ui {

struct Node;
using NodePtr = std::shared_ptr<Node>;
using Nodes = std::vector<NodePtr>;

struct FolderRow;
using FolderRows = std::vector<FolderRow>;

/// Where a row's file comes from, when its place in the tree does not say: a mod shows the files of its game too.
struct Supply {
    Location place;
    QString origin;
    /// Whether it is the mod's own, and whether it hides another.
    bool isOwn = false;
    bool hides = false;
    /// Both are for workers, and empty when `place` says all.
    std::function<ByteSourcePtr()> read;
    std::function<StoredArchive()> open;
};

/// One row of the tree.
struct Node : std::enable_shared_from_this<Node> {
    enum class Kind {
        /// On disk.
        Folder,
        /// An archive or image on disk; below a mod, any file.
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
    Location place;
    /// A File as it lay on disk when its folder was last looked at, once known.
    std::optional<os::FileStamp> stamp;
    EntryPtr entry;
    /// Whether the entry is one of the archive's details, which cannot be edited.
    bool isDetail = false;
    /// Whether it opens as an archive: a File, or a member that is one.
    bool canOpen = false;
    /// Whether opening it gives it children.
    bool holdsEntries = false;
    bool isOpening = false;
    /// Only a File has one.
    std::unique_ptr<Document> document;
    /// The state that the rows below show, and those rows in the order of its entries and details.
    ArchivePtr synced;
    std::vector<Node*> rows;
    QString failure;
    std::shared_ptr<const Supply> supply;
    /// What a top-level Folder shows in place of its own files.
    std::shared_ptr<const FolderRows> supplied;

    /// Of content(), once Workspace::fetchFacts() has read them.
    std::optional<PictureFacts> facts;
    /// Whether the user wants alpha that is a mask shown as transparency.
    bool showsMask = false;

    /// The children that pass the filter, and this node's place among its parent's; -1 when it does not pass.
    std::vector<Node*> shown;
    int row = -1;
    /// Whether it passes by itself, and not for what is inside it.
    bool isMatch = true;
    bool isExpanded = false;

    bool isOpen() const { return synced != nullptr; }
    bool isUnopened() const { return canOpen && !isOpen() && failure.isEmpty(); }
    /// Whether it has, or once opened would have, things inside.
    bool isContainer() const { return kind == Kind::Folder || kind == Kind::Group || holdsEntries; }
    /// Whether it and all above it pass the filter.
    bool isShown() const { return parent && row >= 0 && (!parent->parent || parent->isShown()); }

    /// The top-level node that it is, or lies below.
    const Node& top() const { return parent && parent->parent ? parent->top() : *this; }
    /// Whether it is a file that is neither a picture nor an archive.
    bool isPlainFile() const {
        return !canOpen && (entry ? entry->isFile() && !codecOfSuffix(entry->name) : kind == Kind::File);
    }
    /// Whether the filter hides anything below it.
    bool holdsHidden() const;

    /// The archive that this node is, when it is open.
    ArchiveRef asArchive() const;
    /// The nearest open archive, from this node up.
    ArchiveRef archive() const;
    /// The archive that this node's entry belongs to.
    ArchiveRef owner() const;
    /// The entry that it stands for: its own, or the only one of an open file that is one picture.
    EntryPtr subject() const;
    /// The same, or else the file itself as an entry. The same object always means the same pixels.
    EntryPtr content() const;
    /// For a File whose bytes have changed, or that is not read from `place`.
    void setFile(EntryPtr file);
    Location location() const;

    /// This node and all below it, parents first.
    template <typename Visit>
    void forEach(const Visit& visit) {
        visit(*this);
        for (const NodePtr& child : children)
            child->forEach(visit);
    }

private:
    mutable EntryPtr file_;
};

Node& addChild(Node& parent, Node::Kind kind, Location place);
/// Closes the node and takes out all below it. Others may still hold those, and know them for removed by their lack of
/// a parent.
void dismantle(Node& node);

/// What the gallery shows of `scope`, in order. With `deep`, folders give their content; with `intoArchives`, open
/// archives too.
Nodes shownBelow(const Node& scope, bool deep, bool intoArchives);

} // namespace tessera::ui
