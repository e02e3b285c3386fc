#include "ui/model/selection.h"

#include "ui/model/node_kinds.h"

#include <QScopedValueRollback>

#include <unordered_set>

namespace tessera::ui {

Selection::Selection(Documents& documents, RowTree& tree, Workspace& workspace, Opener& opener)
    : tree_(tree), workspace_(workspace), opener_(opener) {
    connect(&tree, &RowTree::changed, this, &Selection::followRows);
    connect(&workspace, &Workspace::opened, this, qOverload<const NodePtr&>(&Selection::set));
    connect(&documents, &Documents::fileAdded, this, [this](FileDocument* document) {
        connect(document, &Document::edited, this, [this, document](EntryId member, const Changes& changes) {
            const QScopedValueRollback following(followsEdit_, true);
            if (!changes.added.empty() && !isHeld_)
                selectEntries({document, member}, idsOf(changes.touched()), this);
        });
        connect(document, &Document::stepped, this, [this, document](EntryId member, const Changes& changes) {
            if (!isHeld_)
                showChange({document, member}, changes);
        });
    });
    connect(&documents, &Documents::folderAdded, this, [this](FolderDocument* document) {
        for (const auto signal : {&Document::edited, &Document::stepped})
            connect(document, signal, this, [this, document](EntryId, const Changes& changes) {
                if (FolderNode* top = isHeld_ ? nullptr : workspace_.topRowOf(*document))
                    selectFiles(*top, changes.touched());
            });
    });
}

Document* Selection::documentToSave() const {
    FileDocument* open = document();
    const auto* top = current_ ? current_->top().as<FolderNode>() : nullptr;
    const bool isInFolder = !open || (open->archive()->format().isPicture() && !open->hasWork());
    return top && top->files && isInFolder ? static_cast<Document*>(top->files) : open;
}

void Selection::selectFiles(FolderNode& top, const Entries& files) {
    std::unordered_set<Path::string_type> wanted;
    for (const EntryPtr& file : files)
        wanted.insert((top.path / tessera::toPath(file->name)).make_preferred().native());
    Nodes nodes;
    top.forEach([&](Node& node) {
        if (node.as<FileNode>() && wanted.contains(node.as<FileNode>()->place.file.native()))
            nodes.push_back(node.shared_from_this());
    });
    if (nodes.empty() || nodes == nodes_)
        return;
    // The centre stays as it is while it shows that folder, or something in it.
    const NodePtr first = nodes.front();
    const bool isInView = current_ && !current_->entry() && !current_->holdsEntries() &&
                          (current_->parent == first->parent || first->isWithin(*current_));
    set(std::move(nodes), first, isInView ? this : nullptr);
}

ModLayersPtr Selection::mod() const {
    if (const Document* open = document())
        return open->mod();
    const auto* top = current_ ? current_->top().as<FolderNode>() : nullptr;
    return top ? top->mod : nullptr;
}

void Selection::store(Nodes nodes, NodePtr current) {
    nodes_ = std::move(nodes);
    current_ = std::move(current);
    trail_.clear();
    for (Node* node = current_ ? current_->parent : nullptr; node && node->parent; node = node->parent)
        trail_.push_back(node->shared_from_this());
}

void Selection::set(Nodes nodes, NodePtr current, const QObject* source) {
    store(std::move(nodes), std::move(current));
    if (current_)
        opener_.load(NodePtr(current_));
    Q_EMIT picked(source);
}

void Selection::showChange(const ArchiveRef& archive, const Changes& changes) {
    const QScopedValueRollback following(followsEdit_, true);
    const bool isInView = archive == this->archive() || archive == owner();
    // If every entry changed, as in a repack, the archive is selected.
    Entries entries = changes.touched();
    if (changes.added.empty() && entries.size() == archive.archive()->entries().size())
        entries.clear();
    // A frame's .meta changes with it, and is not what the user wants to see.
    if (std::ranges::any_of(entries, &Entry::isFrame))
        std::erase_if(entries, [](const EntryPtr& entry) { return suffixOf(entry->name) == ".meta"; });
    if (!entries.empty())
        selectEntries(archive, idsOf(entries), isInView ? this : nullptr);
    else if (const NodePtr holder = workspace_.nodeOf(archive, current_.get()); holder && !isInView)
        set(holder);
}

void Selection::selectEntries(const ArchiveRef& archive, const EntryIds& ids, const QObject* source) {
    const NodePtr holder = workspace_.nodeOf(archive, current_.get());
    if (!holder)
        return;
    const std::unordered_set<EntryId> wanted(ids.begin(), ids.end());
    Nodes nodes;
    NodePtr last = holder;
    holder->forEach([&](Node& node) {
        if (!node.entry() || !wanted.contains(node.entry()->id))
            return;
        nodes.push_back(node.shared_from_this());
        last = node.entry()->id == ids.back() ? nodes.back() : last;
    });
    set(std::move(nodes), last, source);
}

void Selection::followRows(const Node& scope) {
    const auto isAffected = [&](const NodePtr& node) {
        return !node->parent || node->isWithin(scope) || scope.isWithin(*node);
    };
    if (!(current_ && isAffected(current_)) && std::ranges::none_of(nodes_, isAffected))
        return;
    Nodes kept = nodes_;
    std::erase_if(kept, [](const NodePtr& node) { return !node->parent; });
    NodePtr current = current_;
    if (current && !current->parent) {
        const auto above = std::ranges::find_if(trail_, &Node::parent);
        const Nodes& tops = tree_.root().children;
        current = !kept.empty() ? kept.back() : above != trail_.end() ? *above : tops.empty() ? nullptr : tops.back();
    }
    store(std::move(kept), std::move(current));
    // A member closes when what it was read from is replaced, and then opens again.
    if (current_ && current_->entry())
        opener_.load(NodePtr(current_));
    Q_EMIT contentChanged();
}

template <typename Visit>
void Selection::forEachEntry(const Visit& visit) const {
    const ArchiveRef wanted = owner();
    const Node* lastParent = nullptr;
    const bool hasGroups = std::ranges::count(nodes_, Node::Kind::Group, &Node::kind) > 0;
    std::unordered_set<const Node*> seen;
    const auto descend = [&](const auto& self, const Node& node) -> void {
        if (node.kind == Node::Kind::Group) {
            for (const NodePtr& child : node.shown)
                self(self, *child);
        } else if (node.subject() && !seen.contains(&node)) {
            // Only a group can bring a row a second time.
            if (hasGroups)
                seen.insert(&node);
            visit(node);
        }
    };
    for (const NodePtr& node : wanted ? nodes_ : Nodes()) {
        // Siblings have one owner, and asking for it is what takes the time.
        if ((node->entry() && node->parent == lastParent) || node->owningArchive() == wanted) {
            lastParent = node->entry() ? node->parent : nullptr;
            descend(descend, *node);
        }
    }
}

bool Selection::spansArchives() const {
    return std::ranges::any_of(
        nodes_, [wanted = owner()](const NodePtr& node) { return node->entry() && node->owningArchive() != wanted; });
}

Entries Selection::entries() const {
    Entries entries;
    forEachEntry([&](const Node& node) { entries.push_back(node.subject()); });
    return entries;
}

EntryIds Selection::editableIds(Rows rows) const {
    EntryIds ids;
    forEachEntry([&](const Node& node) {
        if (node.entry() && !node.isDetail() && (rows == Rows::All || node.isShown()))
            ids.push_back(node.entry()->id);
    });
    return ids;
}

} // namespace tessera::ui
