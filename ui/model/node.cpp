#include "ui/model/node.h"

#include "core/archive/format.h"
#include "core/store/folder_scan.h"
#include "ui/common/text.h"

#include <QStringList>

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

bool passes(Node& node, const QStringList& words, quint64 found) {
    const quint64 all = (1ULL << words.size()) - 1;
    for (qsizetype i = 0; i < words.size(); ++i)
        if (!(found >> i & 1) && node.label.contains(words[i], Qt::CaseInsensitive))
            found |= 1ULL << i;
    node.shown.clear();
    for (const NodePtr& child : node.children) {
        // What was opened is the thing being searched, so its own name matches nothing below it.
        child->row = passes(*child, words, node.parent && node.parent->parent ? found : 0)
                         ? static_cast<int>(node.shown.size())
                         : -1;
        if (child->row >= 0)
            node.shown.push_back(child.get());
    }
    return found == all || !node.shown.empty() || (node.parent && !node.parent->parent && node.document);
}

} // namespace

Node* Node::documentNode() {
    return document ? this : parent && kind != Kind::File ? parent->documentNode() : nullptr;
}

Document* Node::owner() const {
    if (kind == Kind::File)
        return document.get();
    const Node* holder = parent ? parent->documentNode() : nullptr;
    return holder ? holder->document.get() : nullptr;
}

EntryPtr Node::subject() const {
    return !entry && document && !holdsEntries ? document->archive()->entries().front() : entry;
}

Location Node::location() const {
    if (document)
        return document->location();
    return entry && owner() ? Location{owner()->location().file, entry->name} : Location{path};
}

void collectShownLeaves(Node& node, bool intoArchives, Nodes& leaves) {
    if (node.isLeaf())
        leaves.push_back(node.shared_from_this());
    for (Node* child : node.shown) {
        if (child->canOpen && !intoArchives)
            leaves.push_back(child->shared_from_this());
        else
            collectShownLeaves(*child, intoArchives, leaves);
    }
}

Nodes syncWithDocument(Node& node) {
    const Archive& archive = *node.document->archive();
    node.holdsEntries = !archive.format().isPicture();
    if (node.kind == Node::Kind::File)
        node.label = node.document->name();
    if (!node.holdsEntries)
        return {};
    RowRecycler recycler(node);
    for (const Entries* list : {&archive.entries(), &archive.details()}) {
        for (const EntryPtr& entry : *list) {
            const NodePtr row = recycler.rowFor(*entry);
            const std::vector<std::string> path = entry->treePath();
            if (row->entry != entry) {
                row->kind = Node::Kind::Entry;
                row->label = shown(path.back());
                row->entry = entry;
                row->isDetail = list == &archive.details();
                row->canOpen = isNestedArchive(*entry);
                row->holdsEntries = row->document ? row->holdsEntries : row->canOpen;
                row->failure.clear();
            }
            RowRecycler::attach(recycler.groupFor(path), row);
        }
    }
    if (archive.format().holdsFiles())
        sortLikeFolders(node);
    return recycler.unused();
}

void applyFilter(Node& root, const QString& filter) {
    passes(root, filter.split(' ', Qt::SkipEmptyParts).mid(0, 32), 0);
}

} // namespace tessera::ui
