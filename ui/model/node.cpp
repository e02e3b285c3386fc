#include "ui/model/node.h"

#include "core/archive/format.h"
#include "ui/model/node_kinds.h"

namespace tessera::ui {
namespace {

void collectShown(const Node& node, bool deep, bool intoArchives, Nodes& found) {
    for (const NodePtr& child : node.shown) {
        // Units are no files of the mod, but a search finds them.
        if (child->kind == Node::Kind::Units && deep && !intoArchives)
            continue;
        if (child->canOpen() ? intoArchives && !child->shown.empty() : deep && child->isContainer())
            collectShown(*child, deep, intoArchives, found);
        else if (child->isMatch || !intoArchives)
            found.push_back(child);
    }
}

} // namespace

const EntryPtr& Node::entry() const {
    static const EntryPtr none;
    return as<EntryNode>() ? as<EntryNode>()->shownEntry : none;
}

bool Node::isDetail() const {
    return as<EntryNode>() && as<EntryNode>()->showsDetail;
}

const FileOrigin* Node::origin() const {
    return as<FileNode>() ? as<FileNode>()->source.get() : nullptr;
}

bool Node::canOpen() const {
    return as<OpenableNode>() && as<OpenableNode>()->format;
}

bool Node::holdsEntries() const {
    return canOpen() && !as<OpenableNode>()->format->isPicture();
}

bool Node::isOpening() const {
    return as<OpenableNode>() && as<OpenableNode>()->isLoading;
}

bool Node::isOpen() const {
    return as<OpenableNode>() && as<OpenableNode>()->shownArchive;
}

bool Node::isPlainFile() const {
    return !canOpen() && (entry() ? entry()->isFile() && !codecOfSuffix(entry()->name) : kind == Kind::File);
}

bool Node::isPictureFile() const {
    return (kind == Kind::File || (entry() && entry()->isFile())) && !holdsEntries() &&
           codecOfSuffix(label.toStdString());
}

TextureRoles Node::textureRoles() const {
    const auto* folder = top().as<FolderNode>();
    return folder ? folder->roles : nullptr;
}

TextureRole Node::textureRole() const {
    return isPictureFile() ? roleOf(textureRoles(), label.toStdString()) : TextureRole::Unknown;
}

bool Node::holdsHidden() const {
    return shown.size() != children.size() || std::ranges::any_of(shown, &Node::holdsHidden);
}

ArchiveRef Node::nearestArchive() const {
    return isOpen() ? ownArchive() : owningArchive();
}

ArchiveRef Node::owningArchive() const {
    return kind == Kind::File ? ownArchive() : parent ? parent->nearestArchive() : ArchiveRef();
}

void Node::adopt(const NodePtr& child) {
    child->parent = this;
    children.push_back(child);
}

void Node::dismantle() {
    for (const NodePtr& child : std::exchange(children, {})) {
        child->dismantle();
        child->parent = nullptr;
    }
}

Nodes shownBelow(const Node& scope, bool deep, bool intoArchives) {
    Nodes found;
    collectShown(scope, deep, intoArchives, found);
    return found;
}

NodePtr successorOf(const Node& node) {
    if (!node.isShown() || node.parent->shown.size() < 2)
        return nullptr;
    return node.parent->shown[node.row + 1 < std::ssize(node.parent->shown) ? node.row + 1 : node.row - 1];
}

void foldChains(Node& node) {
    const auto isFolder = [](const NodePtr& row) {
        return row->kind == Node::Kind::Folder || row->kind == Node::Kind::Group;
    };
    for (NodePtr& child : node.children) {
        if (!isFolder(child))
            continue;
        QString lead;
        while (child->children.size() == 1 && isFolder(child->children.front()) && child->failure.isEmpty()) {
            lead += child->label + '/';
            const NodePtr only = std::exchange(child->children, {}).front();
            child->parent = nullptr;
            only->parent = &node;
            only->isExpanded |= child->isExpanded;
            child = only;
        }
        child->caption = lead + child->label;
        foldChains(*child);
    }
}

void expandChain(Node& node) {
    node.isExpanded = true;
    if (node.children.size() == 1 && !node.children.front()->canOpen())
        expandChain(*node.children.front());
}

NodePtr rowAt(Node& scope, const Location& location) {
    NodePtr found;
    scope.forEach([&](Node& node) {
        if (!node.parent || !(node.canOpen() || node.as<FolderNode>()) || (found && !node.isOpen()))
            return;
        if (node.location() == location || (node.as<FileNode>() && node.as<FileNode>()->place == location))
            found = node.shared_from_this();
    });
    return found;
}

} // namespace tessera::ui
