#include "ui/model/selection.h"

#include <unordered_set>

namespace tessera::ui {

Selection::Selection(Workspace& workspace) : workspace_(workspace) {
    connect(&workspace, &Workspace::changed, this, &Selection::dropRemoved);
    connect(&workspace, &Workspace::updated, this, &Selection::dropRemoved);
    connect(&workspace, &Workspace::opened, this, qOverload<const NodePtr&>(&Selection::set));
    connect(&workspace, &Workspace::documentAdded, this, [this](Document* document) {
        connect(document, &Document::entriesAdded, this,
                [this, document](const EntryIds& ids) { selectEntries({document}, ids, this); });
    });
}

void Selection::set(Nodes nodes, NodePtr current, const QObject* source) {
    nodes_ = std::move(nodes);
    current_ = std::move(current);
    trail_.clear();
    for (Node* node = current_ ? current_->parent : nullptr; node && node->parent; node = node->parent)
        trail_.push_back(node->shared_from_this());
    // A member closes when what it was read from is replaced, and then opens again.
    if (current_ && (source != &workspace_ || current_->entry))
        workspace_.load(NodePtr(current_));
    Q_EMIT changed(source);
}

void Selection::selectEntries(const ArchiveRef& archive, const EntryIds& ids, const QObject* source) {
    const NodePtr holder = workspace_.nodeOf(archive);
    if (!holder)
        return;
    const std::unordered_set<EntryId> wanted(ids.begin(), ids.end());
    Nodes nodes;
    NodePtr last = holder;
    holder->forEach([&](Node& node) {
        if (!node.entry || !wanted.contains(node.entry->id))
            return;
        nodes.push_back(node.shared_from_this());
        last = node.entry->id == ids.back() ? nodes.back() : last;
    });
    set(std::move(nodes), last, source);
}

void Selection::dropRemoved() {
    Nodes kept = nodes_;
    std::erase_if(kept, [](const NodePtr& node) { return !node->parent; });
    NodePtr current = current_;
    if (current && !current->parent) {
        const auto above = std::ranges::find_if(trail_, &Node::parent);
        const Nodes& tops = workspace_.root().children;
        current = !kept.empty() ? kept.back() : above != trail_.end() ? *above : tops.empty() ? nullptr : tops.back();
    }
    set(std::move(kept), std::move(current), &workspace_);
}

template <typename Visit>
void Selection::forEachEntry(const Visit& visit) const {
    const ArchiveRef wanted = owner();
    const Node* lastParent = nullptr;
    const bool hasGroups = std::ranges::count(nodes_, Node::Kind::Group, &Node::kind) > 0;
    std::unordered_set<const Node*> seen;
    const auto descend = [&](const auto& self, const Node& node) -> void {
        if (node.kind == Node::Kind::Group)
            for (const Node* child : node.shown)
                self(self, *child);
        else if (node.subject() && (!hasGroups || seen.insert(&node).second))
            visit(node);
    };
    for (const NodePtr& node : wanted ? nodes_ : Nodes()) {
        // Siblings have one owner, and asking for it is what takes the time.
        if ((node->entry && node->parent == lastParent) || node->owner() == wanted) {
            lastParent = node->entry ? node->parent : nullptr;
            descend(descend, *node);
        }
    }
}

bool Selection::spansArchives() const {
    return std::ranges::any_of(
        nodes_, [wanted = owner()](const NodePtr& node) { return node->entry && node->owner() != wanted; });
}

Entries Selection::entries() const {
    Entries entries;
    forEachEntry([&](const Node& node) { entries.push_back(node.subject()); });
    return entries;
}

EntryIds Selection::editableIds(Rows rows) const {
    EntryIds ids;
    forEachEntry([&](const Node& node) {
        if (node.entry && !node.isDetail && (rows == Rows::All || node.isShown()))
            ids.push_back(node.entry->id);
    });
    return ids;
}

} // namespace tessera::ui
