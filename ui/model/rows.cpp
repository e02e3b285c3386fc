#include "ui/model/rows.h"

#include "core/archive/format.h"
#include "ui/common/text.h"

#include <unordered_map>

namespace tessera::ui {
namespace {

/// Takes a document's rows apart, and hands them back one by one as the new archive asks for them.
class RowRecycler {
public:
    explicit RowRecycler(Node& root) : root_(root) { takeApart(root, ""); }

    Node& groupFor(const std::vector<std::string>& path) {
        Node* parent = &root_;
        std::string key;
        for (std::size_t i = 0; i + 1 < path.size(); ++i) {
            key += printable(path[i]) + "\n";
            NodePtr& group = groups_[key];
            if (!group) {
                group = std::make_shared<Node>();
                group->kind = Node::Kind::Group;
                group->label = shown(path[i]);
            }
            if (!group->parent)
                attach(*parent, group);
            parent = group.get();
        }
        return *parent;
    }

    /// By id; or by name, since reloading gives new ids.
    NodePtr rowFor(const Entry& entry) {
        if (const auto same = byId_.find(entry.id); same != byId_.end() && !same->second->parent)
            return same->second;
        if (byName_.empty())
            for (const auto& [id, node] : byId_)
                byName_.emplace(node->entry->name, node);
        const auto [first, end] = byName_.equal_range(entry.name);
        if (first != end && !first->second->parent)
            return byName_.extract(first).mapped();
        return std::make_shared<Node>();
    }

    static void attach(Node& parent, const NodePtr& child) {
        child->parent = &parent;
        parent.children.push_back(child);
    }

    Nodes unused() const {
        Nodes nodes;
        for (const auto& [id, node] : byId_)
            if (!node->parent)
                nodes.push_back(node);
        return nodes;
    }

private:
    void takeApart(Node& node, const std::string& key) {
        byId_.reserve(byId_.size() + node.children.size());
        for (NodePtr& child : std::exchange(node.children, {})) {
            child->parent = nullptr;
            if (child->kind == Node::Kind::Entry) {
                byId_.emplace(child->entry->id, std::move(child));
            } else {
                const std::string childKey = key + child->label.toStdString() + "\n";
                takeApart(*child, childKey);
                groups_[childKey] = std::move(child);
            }
        }
    }

    Node& root_;
    std::unordered_map<EntryId, NodePtr> byId_;
    std::unordered_multimap<std::string, NodePtr> byName_;
    std::map<std::string, NodePtr> groups_;
};

/// A container's own order is by checksum, which is no use to a reader.
void sortLikeFolders(Node& node) {
    std::ranges::stable_sort(node.children, [](const NodePtr& a, const NodePtr& b) {
        return a->kind != b->kind ? a->kind < b->kind : a->label < b->label;
    });
    for (const NodePtr& child : node.children)
        if (child->kind == Node::Kind::Group)
            sortLikeFolders(*child);
}

Entries rowEntriesOf(const Archive& archive) {
    if (archive.format().isPicture())
        return {};
    Entries all = archive.entries();
    all.insert(all.end(), archive.details().begin(), archive.details().end());
    return all;
}

bool hasRowsFor(const Node& node, const ArchivePtr& archive) {
    if (!archive || !node.synced || archive == node.synced)
        return archive == node.synced || (archive && archive->format().isPicture() && !node.holdsEntries);
    return std::ranges::equal(node.rows, rowEntriesOf(*archive), [](const Node* row, const EntryPtr& entry) {
        return row->entry == entry || (row->entry->id == entry->id && row->entry->name == entry->name);
    });
}

void setEntry(Node& row, const EntryPtr& entry) {
    if (std::exchange(row.entry, entry) == entry)
        return;
    row.canOpen = isNestedArchive(*entry);
    row.holdsEntries = row.canOpen && !formatOfSuffix(entry->name)->isPicture();
    row.failure.clear();
    row.facts.reset();
}

void syncRows(Node& node, const ArchivePtr& archive) {
    if (archive == node.synced)
        return;
    if (!archive)
        return dismantle(node);
    const bool keepsRows = hasRowsFor(node, archive);
    const Entries entries = rowEntriesOf(*archive);
    node.synced = archive;
    node.holdsEntries = !archive->format().isPicture();
    node.facts.reset();
    if (keepsRows) {
        for (std::size_t i = 0; i < entries.size(); ++i)
            setEntry(*node.rows[i], entries[i]);
        return;
    }
    RowRecycler recycler(node);
    node.rows.clear();
    for (const EntryPtr& entry : entries) {
        const NodePtr row = recycler.rowFor(*entry);
        const std::vector<std::string> path = entry->treePath();
        if (row->entry != entry) {
            row->kind = Node::Kind::Entry;
            row->label = shown(path.back());
            row->isDetail = node.rows.size() >= archive->entries().size();
            setEntry(*row, entry);
        }
        node.rows.push_back(row.get());
        RowRecycler::attach(recycler.groupFor(path), row);
    }
    for (const NodePtr& removed : recycler.unused())
        dismantle(*removed);
    if (archive->format().holdsFiles())
        sortLikeFolders(node);
}

void takeOutRows(Node& folder, const std::string& prefix, std::unordered_map<std::string, NodePtr>& rows) {
    for (NodePtr& child : std::exchange(folder.children, {})) {
        const std::string name = prefix + child->place.fileName();
        if (child->kind == Node::Kind::Folder)
            takeOutRows(*child, name + "/", rows);
        child->parent = nullptr;
        const char* mark = child->kind == Node::Kind::Folder ? "/" : "";
        rows.emplace(name + mark, std::move(child));
    }
    folder.shown.clear();
}

class FolderSync {
public:
    explicit FolderSync(Node& top) : top_(top) { takeOutRows(top, "", old_); }

    Node& folderFor(std::string_view name) {
        const std::string prefix(name.substr(0, name.rfind('/') + 1));
        if (prefix.empty())
            return top_;
        Node*& folder = folders_[prefix];
        if (!folder) {
            const std::string own = prefix.substr(0, prefix.size() - 1);
            Node& parent = folderFor(own);
            folder = keep(parent, prefix);
            if (!folder)
                folder =
                    &addChild(parent, Node::Kind::Folder, {top_.place.file / tessera::toPath(own).make_preferred()});
            folder->failure.clear();
        }
        return *folder;
    }

    /// The row that was there before, back in the tree.
    Node* keep(Node& parent, const std::string& key) {
        auto known = old_.empty() ? decltype(old_)::node_type() : old_.extract(key);
        if (!known)
            return nullptr;
        known.mapped()->parent = &parent;
        return parent.children.emplace_back(std::move(known.mapped())).get();
    }

    void finish() {
        std::vector<std::string> kept;
        for (const auto& [name, node] : old_)
            if (node->document && (node->document->hasWork() || node->document->isBusy()))
                kept.push_back(name);
        for (const std::string& name : kept)
            keep(folderFor(name), name);
        for (const auto& [name, node] : old_)
            dismantle(*node);
        folders_[""] = &top_;
        for (const auto& [name, folder] : folders_)
            std::stable_partition(folder->children.begin(), folder->children.end(),
                                  [](const NodePtr& child) { return child->kind == Node::Kind::Folder; });
    }

private:
    Node& top_;
    std::unordered_map<std::string, NodePtr> old_;
    std::map<std::string, Node*> folders_;
};

} // namespace

bool keepsItsRows(const Node& node) {
    return hasRowsFor(node, node.document->archive()) && std::ranges::all_of(node.rows, [&](const Node* row) {
               return !row->canOpen || hasRowsFor(*row, node.document->archive(row->entry->id));
           });
}

void syncWithDocument(Node& node) {
    node.label = node.document->name();
    syncRows(node, node.document->archive());
    for (Node* row : node.rows)
        if (row->canOpen || row->isOpen())
            syncRows(*row, node.document->archive(row->entry->id));
}

std::vector<FolderRow> folderRowsOf(const Path& folder, bool withStamps, const Progress& progress) {
    std::vector<FolderRow> rows;
    const std::size_t start = toUtf8(folder / "x").size() - 1;
    for (FoundFile& file : scanFolder(folder, progress)) {
        std::string name = toUtf8(file.path);
        name.erase(0, start);
        std::ranges::replace(name, static_cast<char>(Path::preferred_separator), '/');
        const auto stamp = withStamps ? os::stampOf(file.path) : std::nullopt;
        rows.push_back({std::move(name), std::move(file), stamp});
    }
    return rows;
}

FolderRows restamped(FolderRows rows, const Progress& progress) {
    std::unordered_map<Path::string_type, std::optional<os::FileStamp>> ofContainers;
    for (FolderRow& row : rows) {
        progress.throwIfCancelled();
        const Location& place = row.supply->place;
        const auto known = ofContainers.find(place.file.native());
        row.stamp = known != ofContainers.end() ? known->second : os::stampOf(place.file);
        if (place.isMember())
            ofContainers.try_emplace(place.file.native(), row.stamp);
    }
    return rows;
}

std::vector<Document*> syncWithFolder(Node& top, FolderRows rows) {
    FolderSync sync(top);
    std::vector<Document*> changed;
    top.failure.clear();
    for (FolderRow& row : rows) {
        if (!row.found.format && !row.supply) {
            sync.folderFor(row.name.empty() ? "" : row.name + "/").failure = shown(row.found.failure);
            continue;
        }
        Location place = row.supply ? row.supply->place : Location{std::move(row.found.path)};
        Node& parent = sync.folderFor(row.name);
        Node* known = sync.keep(parent, row.name);
        const bool hasMoved = known && known->place != place;
        Node& node = known ? *known : addChild(parent, Node::Kind::File, std::exchange(place, {}));
        if (hasMoved) {
            // Another file wins now, but edits stay with the one that they were made to.
            if (node.document && (node.document->hasWork() || node.document->isBusy()))
                continue;
            dismantle(node);
            node.place = std::move(place);
            node.stamp = os::FileStamp();
        }
        node.supply = row.supply;
        node.canOpen = row.found.format != nullptr;
        node.holdsEntries = node.isOpen() ? node.holdsEntries : node.canOpen && !row.found.format->isPicture();
        if (const auto before = std::exchange(node.stamp, row.stamp); !before || before == row.stamp)
            continue;
        node.setFile(nullptr);
        node.failure.clear();
        if (node.document)
            changed.push_back(node.document.get());
    }
    sync.finish();
    return changed;
}

} // namespace tessera::ui
