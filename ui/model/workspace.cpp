#include "ui/model/workspace.h"

#include "core/archive/format.h"
#include "ui/common/text.h"

#include <variant>

namespace tessera::ui {
namespace {

Node& addChild(Node& parent, Node::Kind kind, const Path& path) {
    const NodePtr child = parent.children.emplace_back(std::make_shared<Node>());
    child->kind = kind;
    child->parent = &parent;
    child->path = path;
    child->label = shown(toUtf8(path.has_filename() ? path.filename() : path));
    child->canOpen = kind == Node::Kind::File;
    return *child;
}

/// Others may still hold the nodes, and know them for removed by their lack of a parent.
void dismantle(Node& node) {
    for (const NodePtr& child : std::exchange(node.children, {})) {
        dismantle(*child);
        child->parent = nullptr;
    }
    node.shown.clear();
    node.document.reset();
}

} // namespace

void Workspace::change(const std::function<void()>& mutate) {
    Q_EMIT aboutToChange();
    mutate();
    applyFilter(*root_, filter_);
    Q_EMIT changed();
}

void Workspace::setFilter(const QString& filter) {
    if (filter == filter_)
        return;
    change([&] { filter_ = filter; });
    if (!filter.isEmpty())
        loadAll();
}

void Workspace::open(const Path& path) {
    jobs_.start(tr("Opening %1").arg(shown(toUtf8(path.filename()))), this,
                [this, path](Progress& progress) -> std::function<void()> {
                    if (std::filesystem::is_directory(path)) {
                        const Path folder = std::filesystem::canonical(path);
                        return [this, folder, files = scanFolder(folder, progress)] { addFolder(folder, files); };
                    }
                    Location location = locate(path);
                    location.file =
                        std::filesystem::weakly_canonical(std::filesystem::absolute(location.file).parent_path()) /
                        location.file.filename();
                    return [this, stored = openStored(location)] {
                        const NodePtr known = nodeAt(stored.location);
                        if (known && !known->document)
                            change([&] { adopt(*known, stored, false); });
                        if (known)
                            Q_EMIT opened(known);
                        else
                            add(stored, false);
                    };
                });
}

NodePtr Workspace::add(StoredArchive stored, bool isUnsaved) {
    change([&] {
        Node& node = addChild(*root_, Node::Kind::File, stored.location.file);
        node.isExpanded = true;
        adopt(node, std::move(stored), isUnsaved);
    });
    NodePtr node = root_->children.back();
    Q_EMIT opened(node);
    return node;
}

NodePtr Workspace::restore(StoredArchive stored) {
    NodePtr row = stored.location.file.empty() ? nullptr : nodeAt(stored.location);
    if (!row || std::ranges::any_of(documentsIn(*row), &Document::isModified))
        return add(std::move(stored), true);
    change([&] {
        dismantle(*row);
        adopt(*row, std::move(stored), true);
    });
    Q_EMIT opened(row);
    return row;
}

void Workspace::addFolder(const Path& folder, const std::vector<FoundFile>& files) {
    NodePtr top = nodeAt({folder});
    if (!top)
        change([&] {
            top = addChild(*root_, Node::Kind::Folder, folder).shared_from_this();
            top->isExpanded = true;
            std::map<Path, Node*> folders{{folder, top.get()}};
            const std::function<Node&(const Path&)> folderNode = [&](const Path& path) -> Node& {
                Node*& node = folders[path];
                return *(node = node ? node : &addChild(folderNode(path.parent_path()), Node::Kind::Folder, path));
            };
            for (const FoundFile& file : files) {
                if (file.format)
                    addChild(folderNode(file.path.parent_path()), Node::Kind::File, file.path).holdsEntries =
                        !file.format->isPicture();
                else
                    folderNode(file.path).failure = shown(file.failure);
            }
            top->forEach([](Node& node) { std::ranges::stable_sort(node.children, {}, &Node::kind); });
        });
    Q_EMIT opened(top);
}

void Workspace::adopt(Node& node, StoredArchive stored, bool isUnsaved) {
    node.failure.clear();
    node.document = std::make_unique<Document>(std::move(stored), jobs_, isUnsaved);
    syncWithDocument(node);
    Document* document = node.document.get();
    connect(document, &Document::archiveChanged, this, [this, &node] { change([&] { follow(node); }); });
    connect(document, &Document::saved, this, [this, &node] { followSave(node); });
    Q_EMIT documentAdded(document);
}

void Workspace::followSave(Node& node) {
    const Document& document = *node.document;
    for (Document* open : documentsIn(*root_)) {
        const auto isIn = [&](const StoredArchive::Part& part) {
            return !part.location.member.empty() && open->location() == Location{part.location.file};
        };
        if (!open->isModified() && std::ranges::any_of(document.stored().parts, isIn))
            open->followMemberSave(tr("Save %1").arg(document.name()));
    }
    for (Document* member : documentsIn(node))
        if (member != &document && member->location().file != document.location().file)
            member->followContainer(document.location().file);
    // Saved under another name, it is no longer the row that it was opened from.
    if (node.parent != root_.get() &&
        (node.entry ? document.location().member.empty() : document.location().file != node.path)) {
        const NodePtr moved = node.shared_from_this();
        change([&] {
            Node& left = addChild(*node.parent, node.kind, node.path);
            left.label = node.entry ? node.label : left.label;
            left.entry = node.entry;
            left.canOpen = true;
            left.holdsEntries = node.holdsEntries;
            Nodes& siblings = node.parent->children;
            *std::ranges::find(siblings, moved) = siblings.back();
            siblings.pop_back();
            moveToTop(moved);
        });
        Q_EMIT opened(moved);
    }
    node.path = document.location().file;
}

void Workspace::moveToTop(const NodePtr& node) {
    node->kind = Node::Kind::File;
    node->entry = nullptr;
    node->label = node->document->name();
    node->parent = root_.get();
    root_->children.push_back(node);
}

void Workspace::follow(Node& node) {
    std::vector<std::pair<NodePtr, EntryPtr>> nested;
    node.forEach([&](Node& inner) {
        if (inner.document && &inner != &node)
            nested.emplace_back(inner.shared_from_this(), inner.entry);
        // What did not open may open now.
        if (inner.canOpen)
            inner.failure.clear();
    });
    const Nodes removed = syncWithDocument(node);
    // An open member that was replaced, removed or saved anew shows bytes that may be gone. Its own edits are never
    // dropped.
    for (const auto& [inner, before] : nested) {
        const bool outdated = !inner->parent || (inner->entry != before && inner->entry->id == before->id);
        if (outdated && !editedMemberIn(*inner)) {
            dismantle(*inner);
        } else if (!inner->parent) {
            moveToTop(inner);
        }
    }
}

void Workspace::loadSome(const Nodes& nodes, const QString& title, std::function<void()> then) {
    using Outcome = std::variant<StoredArchive, Error>;
    std::vector<Location> locations;
    for (const NodePtr& node : nodes) {
        node->isOpening = true;
        locations.push_back(node->location());
    }
    const auto work = [locations](Progress& progress) {
        std::vector<Outcome> outcomes;
        progress.begin(locations.size());
        for (const Location& location : locations) {
            try {
                outcomes.emplace_back(openStored(location));
            } catch (...) {
                outcomes.emplace_back(currentError());
            }
            progress.advance();
        }
        return outcomes;
    };
    const std::vector<std::weak_ptr<Node>> waiting(nodes.begin(), nodes.end());
    const auto finish = [this, waiting](std::vector<Outcome> outcomes) {
        change([&] {
            for (std::size_t i = 0; i < waiting.size(); ++i) {
                const NodePtr node = waiting[i].lock();
                if (!node || !std::exchange(node->isOpening, false) || !node->parent || node->document ||
                    outcomes.empty())
                    continue;
                if (const Error* error = std::get_if<Error>(&outcomes[i]))
                    node->failure = errorText(*error);
                else
                    adopt(*node, std::move(std::get<StoredArchive>(outcomes[i])), false);
            }
        });
    };
    jobs_.run(
        title, this, work,
        [finish, then = std::move(then)](std::vector<Outcome> outcomes) {
            finish(std::move(outcomes));
            then();
        },
        [this, finish](const Error&) {
            isLoadingAll_ = false;
            finish({});
        });
}

void Workspace::load(const NodePtr& node) {
    if (!node->isUnopened() || node->isOpening)
        return;
    // Members open from disk, so the container there must hold what the tree shows.
    if (node->entry && node->owner()->isModified())
        return change([&] { node->failure = tr("Save %1 first; then this opens.").arg(node->owner()->name()); });
    loadSome({node}, tr("Opening %1").arg(node->label), [] {});
}

void Workspace::loadAll() {
    constexpr std::size_t batch = 64;
    Nodes nodes;
    root_->forEach([&](Node& node) {
        if (nodes.size() < batch && node.isUnopened() && node.holdsEntries && !node.isOpening &&
            !(node.entry && node.owner()->isModified()))
            nodes.push_back(node.shared_from_this());
    });
    if (nodes.empty() || std::exchange(isLoadingAll_, true))
        return;
    loadSome(nodes, tr("Reading archives"), [this] {
        isLoadingAll_ = false;
        loadAll();
    });
}

void Workspace::close(const NodePtr& node) {
    change([&] {
        if (node->parent == root_.get()) {
            dismantle(*node);
            std::erase(root_->children, node);
            node->parent = nullptr;
        } else if (node->document) {
            dismantle(*node);
            node->isExpanded = false;
        }
    });
}

std::vector<Document*> Workspace::documentsIn(Node& node) {
    std::vector<Document*> documents;
    node.forEach([&](Node& each) {
        if (each.document)
            documents.push_back(each.document.get());
    });
    std::ranges::reverse(documents);
    return documents;
}

const Document* Workspace::editedMemberIn(Node& node) {
    for (const Document* document : documentsIn(node))
        if (!document->location().member.empty() && (document->isModified() || document->isBusy()))
            return document;
    return nullptr;
}

NodePtr Workspace::nodeOf(const Document& document) const {
    NodePtr found;
    root_->forEach([&](Node& node) { found = node.document.get() == &document ? node.shared_from_this() : found; });
    return found;
}

NodePtr Workspace::nodeAt(const Location& location) const {
    NodePtr found;
    root_->forEach([&](Node& node) {
        if ((node.canOpen || node.kind == Node::Kind::Folder) && node.parent && node.location() == location &&
            (!found || node.document))
            found = node.shared_from_this();
    });
    return found;
}

Document* Workspace::containerOf(const Document& document) const {
    const NodePtr node = document.location().member.empty() ? nullptr : nodeAt({document.location().file});
    return node ? node->document.get() : nullptr;
}

} // namespace tessera::ui
