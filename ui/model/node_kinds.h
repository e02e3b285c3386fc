#pragma once

#include "core/game/models/assembly.h"
#include "ui/documents/folder_document.h"
#include "ui/model/node.h"

#include <unordered_set>

namespace tessera::ui {

/// Where a row's file comes from, when its place in the tree does not say: a mod shows the files of its game too.
struct FileOrigin {
    Location place;
    /// The layer that supplies it, in words.
    QString text;
    /// Whether it is the mod's own.
    bool isOwn = false;
    /// Both are for workers, and empty when `place` is enough to read the file.
    std::function<ByteSourcePtr()> read;
    std::function<StoredArchive()> open;
    /// The nearest file that this one hides, which the game loads once this one is deleted.
    std::shared_ptr<const FileOrigin> hidden;
    /// The unsaved content that an edit has put at `place`.
    LooseFilePtr unsaved;
};

struct FolderRow;
using FolderRows = std::vector<FolderRow>;

/// A folder on disk, or the root.
struct FolderNode final : Node {
    static constexpr bool includes(Kind other) { return other == Kind::Folder; }

    explicit FolderNode(Path folder = {});
    Location location() const override { return {path}; }

    Path path;
    /// The mod that a top-level folder is, which the files below it are opened for.
    ModLayersPtr mod;
    /// What the disk holds, for a top-level folder. If it `isMerged`, these are the files that the game would load.
    std::shared_ptr<const FolderRows> listing;
    bool isMerged = false;
    /// The edits of the loose pictures below, shown on top of the listing. Null before the first edit.
    QPointer<FolderDocument> files;
    /// The places of the pictures that the game never loads, as text.
    std::unordered_set<std::string> ignored;
    TextureRoles roles;
    /// The row of a mod's units, which comes before its files. Null while it has none.
    NodePtr units;
};

/// A folder inside an archive.
struct GroupNode final : Node {
    static constexpr bool includes(Kind other) { return other == Kind::Group; }

    GroupNode() : Node(Kind::Group) {}
};

/// Holds the units of a mod.
struct UnitsNode final : Node {
    static constexpr bool includes(Kind other) { return other == Kind::Units; }

    UnitsNode() : Node(Kind::Units) {}
};

struct UnitNode final : Node {
    static constexpr bool includes(Kind other) { return other == Kind::Unit; }

    UnitNode() : Node(Kind::Unit) {}
    const game::Unit& unit() const { return unit_; }
    void setUnit(const game::Unit& unit);
    /// It has the unit's properties, and no picture.
    EntryPtr content() const override { return content_; }

private:
    game::Unit unit_;
    EntryPtr content_;
};

struct EntryNode;

/// A file or member, which may open as an archive.
struct OpenableNode : Node {
    static constexpr bool includes(Kind other) { return other == Kind::File || other == Kind::Entry; }

    using Node::Node;
    void dismantle() override;

    /// The format that the name suggests, or the actual one once open. Null for a file that does not open.
    const Format* format = nullptr;
    bool isLoading = false;
    /// The state that the rows below show, and those rows in the order of its entries and details.
    ArchivePtr shownArchive;
    std::vector<EntryNode*> entryRows;
};

/// Any file on disk.
struct FileNode final : OpenableNode {
    static constexpr bool includes(Kind other) { return other == Kind::File; }

    explicit FileNode(Location listed);
    Location location() const override { return document ? document->location() : place; }
    ArchiveRef ownArchive() const override { return isOpen() ? ArchiveRef{document} : ArchiveRef(); }
    EntryPtr subject() const override;
    EntryPtr content() const override;
    void dismantle() override;
    /// Call when the file's bytes have changed.
    void forgetContent();
    const LooseFile* unsaved() const { return source ? source->unsaved.get() : nullptr; }

    /// The location as listed. A save into a mod moves the document first, and the next listing follows.
    Location place;
    /// The file's stamp when its folder was last looked at, once known.
    std::optional<os::FileStamp> stamp;
    std::shared_ptr<const FileOrigin> source;
    /// Null until it is opened.
    QPointer<FileDocument> document;
    /// Whether the document shows content that an edit of the folder has replaced since.
    bool isOutdated = false;

private:
    mutable EntryPtr file_;
};

struct EntryNode final : OpenableNode {
    static constexpr bool includes(Kind other) { return other == Kind::Entry; }

    EntryNode() : OpenableNode(Kind::Entry) {}
    Location location() const override;
    ArchiveRef ownArchive() const override;
    EntryPtr subject() const override { return shownEntry; }

    EntryPtr shownEntry;
    bool showsDetail = false;
};

/// Makes a node of that kind as the last child of `parent`.
template <typename Kind, typename... Arguments>
Kind& addChild(Node& parent, Arguments&&... arguments) {
    const auto child = std::make_shared<Kind>(std::forward<Arguments>(arguments)...);
    parent.adopt(child);
    return *child;
}

template <typename Kind>
std::shared_ptr<Kind> shared(Kind& node) {
    return std::static_pointer_cast<Kind>(node.shared_from_this());
}

} // namespace tessera::ui
