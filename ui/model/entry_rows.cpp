#include "ui/model/entry_rows.h"

#include "core/archive/format.h"
#include "core/store/folder_scan.h"
#include "ui/common/text.h"

#include <unordered_map>

namespace tessera::ui {
namespace {

/// Detaches an archive's rows, and hands them back one by one as the new state needs them.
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
                group = std::make_shared<GroupNode>();
                group->label = shown(path[i]);
            }
            if (!group->parent)
                parent->adopt(group);
            parent = group.get();
        }
        return *parent;
    }

    std::shared_ptr<EntryNode> rowFor(const Entry& entry) {
        auto known = rows_.extract(entry.id);
        return known ? std::move(known.mapped()) : std::make_shared<EntryNode>();
    }

    void dismantleUnused() const {
        for (const auto& [id, row] : rows_)
            row->dismantle();
    }

private:
    void takeApart(Node& node, const std::string& key) {
        rows_.reserve(rows_.size() + node.children.size());
        for (NodePtr& child : std::exchange(node.children, {})) {
            child->parent = nullptr;
            if (child->entry()) {
                rows_.emplace(child->entry()->id, shared(*child->as<EntryNode>()));
            } else {
                const std::string childKey = key + QString(child->title()).replace('/', '\n').toStdString() + "\n";
                takeApart(*child, childKey);
                groups_[childKey] = std::move(child);
            }
        }
    }

    Node& root_;
    std::unordered_map<EntryId, std::shared_ptr<EntryNode>> rows_;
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

void setEntry(EntryNode& row, const EntryPtr& entry, const Location& container) {
    if (row.shownEntry == entry)
        return;
    row.shownEntry = entry;
    row.label = shown(entry->treePath().back());
    row.format = isNestedArchive(*entry, container) ? formatOfSuffix(entry->name) : nullptr;
    row.failure.clear();
    row.facts.reset();
}

/// Whether each row stays where it is, and at most shows another version of its entry.
bool keepsItsRows(const OpenableNode& node, const Entries& entries, bool isSorted) {
    return std::ranges::equal(node.entryRows, entries, [&](const EntryNode* row, const EntryPtr& entry) {
        const Entry& old = *row->shownEntry;
        if (&old == entry.get() || old.id != entry->id)
            return &old == entry.get();
        return old.name == entry->name || (!isSorted && old.treePath().size() == 1 && entry->treePath().size() == 1);
    });
}

void rebuildRows(OpenableNode& node, const Archive& archive, const Entries& entries) {
    std::unordered_map<std::string, EntryPtr> oldDetails;
    for (const EntryPtr& detail : node.shownArchive ? node.shownArchive->details() : Entries())
        oldDetails.emplace(detail->name, detail);

    const Location place = node.location();
    RowRecycler recycler(node);
    node.entryRows.clear();
    for (const EntryPtr& entry : entries) {
        const bool isDetail = node.entryRows.size() >= archive.entries().size();
        // Details are made anew with each state, so only their names last.
        const bool hasTwin = isDetail && oldDetails.contains(entry->name);
        const std::shared_ptr<EntryNode> row = recycler.rowFor(hasTwin ? *oldDetails[entry->name] : *entry);
        row->showsDetail = isDetail;
        setEntry(*row, entry, place);
        node.entryRows.push_back(row.get());
        recycler.groupFor(entry->treePath()).adopt(row);
    }
    recycler.dismantleUnused();
    if (archive.format().holdsFiles()) {
        sortLikeFolders(node);
        foldChains(node);
    }
}

void syncRows(OpenableNode& node, const ArchivePtr& archive) {
    if (archive == node.shownArchive)
        return;
    if (!archive)
        return node.dismantle();
    const Entries entries = rowEntriesOf(*archive);
    const Location place = node.location();
    if (keepsItsRows(node, entries, archive->format().holdsFiles()))
        for (std::size_t i = 0; i < entries.size(); ++i)
            setEntry(*node.entryRows[i], entries[i], place);
    else
        rebuildRows(node, *archive, entries);
    node.shownArchive = archive;
    node.format = &archive->format();
    node.facts.reset();
}

} // namespace

void syncWithDocument(FileNode& file) {
    file.label = file.document->name();
    syncRows(file, file.document->archive());
    if (file.format->holdsFiles())
        for (EntryNode* row : file.entryRows)
            if (row->canOpen() || row->isOpen())
                syncRows(*row, file.document->archive(row->shownEntry->id));
}

} // namespace tessera::ui
