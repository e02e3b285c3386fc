#include "ui/model/node_kinds.h"

#include "core/archive/format.h"
#include "core/store/mount.h"
#include "ui/common/text.h"
#include "ui/model/folder_rows.h"

namespace tessera::ui {
namespace {

QString labelOf(const Location& place) {
    const std::string name = place.fileName();
    return shown(name.empty() ? place.text() : name);
}

} // namespace

FolderNode::FolderNode(Path folder)
    : Node(Kind::Folder), path(std::move(folder)), listing(std::make_shared<FolderRows>()) {
    label = labelOf({path});
}

void UnitNode::setUnit(const game::Unit& unit) {
    if (content_ && unit == unit_)
        return;
    unit_ = unit;
    label = ui::shown(unit.name);
    const auto entry = std::make_shared<SimpleEntry>();
    entry->name = unit.name;
    entry->openPicture = [] { return nullptr; };
    entry->facts = {{"kind", "Kind", unit.kind}, {"model", "Model", unit.assembly.hull}};
    if (!unit.icon.empty())
        entry->facts.push_back({"icon", "Icon", unit.icon});
    if (!unit.assembly.hardPoints.empty())
        entry->facts.push_back(numberProperty("hardpoints", "Hardpoints", unit.assembly.hardPoints.size()));
    content_ = entry;
}

void OpenableNode::dismantle() {
    Node::dismantle();
    entryRows.clear();
    shownArchive = nullptr;
}

FileNode::FileNode(Location listed) : OpenableNode(Kind::File), place(std::move(listed)) {
    label = labelOf(place);
}

EntryPtr FileNode::subject() const {
    return isOpen() && !holdsEntries() ? shownArchive->entries().front() : nullptr;
}

EntryPtr FileNode::content() const {
    // A picture file stays what it was before it was opened, and so keeps its thumbnail.
    if (document && (document->isModified() || !codecOfSuffix(document->location().fileName())))
        return subject();
    if (file_)
        return file_;
    const Location now = isOutdated ? place : location();
    if (source && source->read && now == place)
        file_ = entryOfFile(now.fileName(), source->read);
    else if (now.isMember())
        file_ = entryOfFile(now.fileName(), [now] { return readAt(now); });
    else
        file_ = entryOfFile(now.file);
    return file_;
}

void FileNode::dismantle() {
    OpenableNode::dismantle();
    document = nullptr;
    isOutdated = false;
}

void FileNode::forgetContent() {
    file_ = nullptr;
    facts.reset();
}

Location EntryNode::location() const {
    const ArchiveRef owner = owningArchive();
    return owner ? owner.location().inside(shownEntry->name) : Location();
}

ArchiveRef EntryNode::ownArchive() const {
    return isOpen() ? ArchiveRef{owningArchive().document, shownEntry->id} : ArchiveRef();
}

} // namespace tessera::ui
