#include "ui/model/edit_targets.h"

#include "core/archive/game_textures.h"
#include "core/io/files/folder.h"
#include "core/store/mount.h"
#include "ui/model/node_kinds.h"

namespace tessera::ui {
namespace {

/// The game, opened in place of a mod, is never written to.
bool liesInEditableFolder(const Node& node) {
    const auto* top = node.parent ? node.top().as<FolderNode>() : nullptr;
    return top && !(top->mod && top->mod->top().isGame());
}

/// Its path on disk, relative to its top-level row. The game's view shows a mod that is only a Data folder under a
/// row "Data", which is no part of that path.
std::string pathBelowTop(const FolderNode& folder) {
    const FolderNode& top = *folder.top().as<FolderNode>();
    if (&folder == &top)
        return {};
    const std::string path = relativeName(folder.path, top.path);
    return top.isMerged ? top.mod->top().nameOf(path).value_or("") : path;
}

EntryId idOf(const FolderDocument& files, const FileNode& row) {
    return row.unsaved() ? row.unsaved()->id : files.state().idOf(tessera::toPath(row.place.text()));
}

EditTarget refTo(Workspace& workspace, FolderNode& top, const std::string& path, const FolderNode* row) {
    FolderDocument& files = workspace.filesOf(top);
    FolderScope scope{path};
    for (const NodePtr& child : row ? row->children : Nodes())
        if (const FileOrigin* origin = child->origin(); origin && (!origin->isOwn || origin->place.isMember()))
            scope.inherited[origin->place.fileName()] = {
                idOf(files, *child->as<FileNode>()),
                origin->read ? origin->read : [place = origin->place] { return readAt(place); }};
    return {&files, {wholeFile, std::make_shared<FolderScope>(std::move(scope))}};
}

EditTarget refTo(Workspace& workspace, FolderNode& folder) {
    return refTo(workspace, *folder.top().as<FolderNode>(), pathBelowTop(folder), &folder);
}

/// The folder inside a container that a node is, or lies in.
std::string folderInside(const Node& node) {
    if (node.isOpen() || !node.parent || !node.nearestArchive().format().holdsFiles())
        return {};
    return folderInside(*node.parent) + (node.kind == Node::Kind::Group ? node.title().toStdString() + "/" : "");
}

/// Whether it lies on the way to a mod's texture folder, where the game would never seek a picture.
bool leadsToTextures(const FolderNode& folder) {
    const ModLayersPtr& mod = folder.top().as<FolderNode>()->mod;
    const std::string path = foldCase(pathBelowTop(folder));
    return mod && (path.empty() || foldCase(mod->top().nameOf(textureFolder).value_or("")).starts_with(path + "/"));
}

} // namespace

bool isLoosePicture(const Node& node) {
    const auto* file = node.as<FileNode>();
    if (!file || !liesInEditableFolder(node) || node.holdsEntries() || !codecOfSuffix(file->place.fileName()))
        return false;
    // A member of the mod's own MEG is edited there, and edits that a picture has by itself stay together.
    const bool isOwnMember = file->place.isMember() && (!file->source || file->source->isOwn);
    return !isOwnMember && !(file->document && file->document->hasWork());
}

bool isOwnLoosePicture(const Node& node) {
    return isLoosePicture(node) && (!node.origin() || node.origin()->isOwn);
}

bool isReplaceable(const Node& node) {
    return isLoosePicture(node) || (node.subject() && !node.isDetail() && node.owningArchive().format().canReplace());
}

EntryRef entryAt(Workspace& workspace, Node& node, bool followsRenames) {
    if (!isLoosePicture(node))
        return {node.owningArchive().target(), node.subject()->id};
    FolderNode& top = *node.top().as<FolderNode>();

    const EditTarget target = isOwnLoosePicture(node) && followsRenames
                                  ? refTo(workspace, top, "", nullptr)
                                  : refTo(workspace, *node.parent->as<FolderNode>());
    return {target, idOf(*top.files, *node.as<FileNode>())};
}

bool importsIntoFolder(const Node& node) {
    return liesInEditableFolder(node) &&
           (node.kind == Node::Kind::Folder ||
            (node.kind == Node::Kind::File && (!node.canOpen() || codecOfSuffix(node.location().fileName()))));
}

bool takesImports(const Node* node) {
    const ArchiveRef open = node ? node->nearestArchive() : ArchiveRef();
    return (node && importsIntoFolder(*node)) ||
           (open && (open.format().can(Ability::Add) || open.format().can(Ability::Paint)));
}

ImportTarget importTargetAt(Workspace& workspace, Node& node) {
    std::set<std::string> ignored;
    if (const auto* top = node.top().as<FolderNode>())
        for (const std::string& file : top->ignored)
            ignored.insert(nameKey(baseName(file)));
    if (!importsIntoFolder(node))
        return {node.nearestArchive().target(), folderInside(node), ignored};
    FolderNode& folder = *(node.kind == Node::Kind::Folder ? node : *node.parent).as<FolderNode>();
    return {leadsToTextures(folder) ? textureFolderOf(workspace, *node.top().as<FolderNode>())
                                    : refTo(workspace, folder),
            {},
            ignored};
}

FolderNode* folderRowOf(FolderNode& top, const std::string& gamePath) {
    const std::string path = top.mod->top().nameOf(gamePath).value_or(gamePath);
    FolderNode* row = nullptr;
    top.forEach([&](Node& node) {
        if (auto* folder = node.as<FolderNode>(); folder && equalsIgnoringCase(pathBelowTop(*folder), path))
            row = folder;
    });
    return row;
}

EditTarget textureFolderOf(Workspace& workspace, FolderNode& top) {
    FolderNode* row = folderRowOf(top, textureFolder);
    return row ? refTo(workspace, *row)
               : refTo(workspace, top, top.mod->top().nameOf(textureFolder).value_or(textureFolder), nullptr);
}

ChosenEntries loosePicturesAt(Workspace& workspace, const Nodes& rows) {
    // The paths on disk are used, since the game's view may show a folder in another layer's letter case.
    std::vector<Path> files;
    files.reserve(rows.size());
    for (const NodePtr& row : rows)
        files.push_back(row->as<FileNode>()->place.file);
    const Path common = commonFolderOf(files);
    FolderNode& top = *rows.front()->top().as<FolderNode>();
    ChosenEntries pictures{refTo(workspace, top, common == top.path ? "" : relativeName(common, top.path), nullptr)};
    const auto entryOf = [&, start = (common / "").native().size()](const FileNode& row) {
        auto entry = std::make_shared<SimpleEntry>();
        entry->id = idOf(*top.files, row);
        entry->name = withSlashes(toUtf8(row.place.file.native().substr(start)));
        return entry;
    };
    for (const NodePtr& row : rows)
        pictures.entries.push_back(entryOf(*row->as<FileNode>()));
    top.forEach([&](const Node& node) {
        if (const auto* file = node.as<FileNode>();
            file && !file->place.isMember() && isSpeltBelow(file->place.file, common))
            pictures.all.push_back(entryOf(*file));
    });
    return pictures;
}

EntryRef loosePictureAt(Workspace& workspace, const NodePtr& node) {
    return node && isLoosePicture(*node) ? entryAt(workspace, *node) : EntryRef();
}

} // namespace tessera::ui
