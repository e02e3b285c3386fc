#include "ui/model/node.h"

#include "core/store/mount.h"
#include "ui/common/text.h"

#include <algorithm>

namespace tessera::ui {
namespace {

void collectShown(const Node& node, bool deep, bool intoArchives, Nodes& found) {
    for (Node* child : node.shown) {
        if (child->canOpen ? intoArchives && !child->shown.empty() : deep && child->isContainer())
            collectShown(*child, deep, intoArchives, found);
        else if (child->isMatch || !intoArchives)
            found.push_back(child->shared_from_this());
    }
}

} // namespace

bool Node::holdsHidden() const {
    return shown.size() != children.size() || std::ranges::any_of(shown, &Node::holdsHidden);
}

ArchiveRef Node::asArchive() const {
    if (!isOpen())
        return {};
    return document ? ArchiveRef{document.get()} : ArchiveRef{owner().document, entry->id};
}

ArchiveRef Node::archive() const {
    return isOpen() ? asArchive() : parent && kind != Kind::File ? parent->archive() : ArchiveRef();
}

ArchiveRef Node::owner() const {
    return kind == Kind::File ? asArchive() : parent ? parent->archive() : ArchiveRef();
}

EntryPtr Node::subject() const {
    return !entry && isOpen() && !holdsEntries ? synced->entries().front() : entry;
}

EntryPtr Node::content() const {
    // A picture file stays what it was before it was opened, and so keeps its thumbnail.
    const bool isAsOnDisk =
        kind == Kind::File && (!document || (!document->isModified() && codecOfSuffix(place.fileName())));
    if (!isAsOnDisk)
        return subject();
    if (!file_)
        file_ = supply && supply->read ? entryOfFile(place.fileName(), supply->read)
                : place.isMember()     ? entryOfFile(place.fileName(), [at = place] { return readAt(at); })
                                       : entryOfFile(place.file);
    return file_;
}

void Node::setFile(EntryPtr file) {
    file_ = std::move(file);
    facts.reset();
}

Location Node::location() const {
    if (document)
        return document->location();
    return entry && owner() ? Location{owner().location().file, entry->name} : place;
}

Node& addChild(Node& parent, Node::Kind kind, Location place) {
    Node& child = *parent.children.emplace_back(std::make_shared<Node>());
    child.kind = kind;
    child.parent = &parent;

    const std::string name = place.fileName();
    child.label = shown(name.empty() ? place.text() : name);
    child.place = std::move(place);
    child.canOpen = kind == Node::Kind::File;
    return child;
}

void dismantle(Node& node) {
    for (const NodePtr& child : std::exchange(node.children, {})) {
        dismantle(*child);
        child->parent = nullptr;
    }
    node.shown.clear();
    node.rows.clear();
    node.synced = nullptr;
    node.document.reset();
}

Nodes shownBelow(const Node& scope, bool deep, bool intoArchives) {
    Nodes found;
    collectShown(scope, deep, intoArchives, found);
    return found;
}

} // namespace tessera::ui
