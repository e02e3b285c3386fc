#include "ui/model/folder_rows.h"

#include "core/archive/format.h"
#include "ui/common/text.h"
#include "ui/model/changed_rows.h"

#include <unordered_map>

namespace tessera::ui {
namespace {

bool mustStay(const FileNode& file) {
    return file.document && (file.document->hasWork() || file.document->isBusy());
}

/// Takes the rows of a folder apart, and puts back those that a new listing has.
class FolderSync {
public:
    /// In the game's view, a folder is spelt as the layer that wins spells it, so the spelling may change.
    FolderSync(FolderNode& top, bool ignoresCase) : top_(top), ignoresCase_(ignoresCase) { takeApart(top, ""); }

    Node& folderFor(std::string_view name) {
        const std::string prefix(name.substr(0, name.rfind('/') + 1));
        if (prefix.empty())
            return top_;
        Node*& folder = folders_[keyOf(prefix)];
        if (folder)
            return *folder;
        const std::string own = prefix.substr(0, prefix.size() - 1);
        Node& parent = folderFor(own);
        const Path path = top_.path / tessera::toPath(own).make_preferred();
        const auto known = oldFolders_.extract(keyOf(prefix));
        const auto row = known ? known.mapped() : std::make_shared<FolderNode>(path);
        row->path = path;
        row->label = shown(baseName(own));
        row->failure.clear();
        parent.adopt(row);
        folder = row.get();
        return *folder;
    }

    void place(FolderRow& listed) {
        Location place = listed.origin ? listed.origin->place : Location{std::move(listed.found.path)};
        std::shared_ptr<FileNode> file = takeOldRow(listed.name, place);
        if (!file)
            file = std::make_shared<FileNode>(place);
        folderFor(listed.name).adopt(file);
        const bool isEdited = file->unsaved() != (listed.origin ? listed.origin->unsaved.get() : nullptr);
        const bool isOtherPicture = file->place != place && file->location() != place && !file->holdsEntries();
        if ((isEdited || isOtherPicture) && !mustStay(*file)) {
            // The row stays open until its new content has opened, so that the viewer keeps its position.
            file->isOutdated = file->isOpen();
            file->label = shown(place.fileName());
            file->place = std::move(place);
            file->forgetContent();
            file->failure.clear();
        } else if (file->place != place) {
            const bool isOpenThere = file->location() == place;
            // Another file wins now, but edits stay with the file that they were made to.
            if (!isOpenThere && mustStay(*file))
                return;
            if (!isOpenThere)
                file->dismantle();
            file->label = shown(place.fileName());
            file->place = std::move(place);
            file->stamp = os::FileStamp();
        }
        file->source = listed.origin;
        if (!file->isOpen())
            file->format = listed.found.format;
        if (file->stamp && file->stamp != listed.stamp) {
            file->forgetContent();
            file->failure.clear();
        }
        file->stamp = listed.stamp;
    }

    void finish() {
        for (const auto& [key, old] : oldFiles_) {
            if (old.row->parent)
                continue;
            if (mustStay(*old.row))
                folderFor(old.name).adopt(old.row);
            else
                old.row->dismantle();
        }
        folders_[""] = &top_;
        for (const auto& [name, folder] : folders_)
            std::stable_partition(folder->children.begin(), folder->children.end(),
                                  [](const NodePtr& child) { return child->kind == Node::Kind::Folder; });
    }

private:
    struct OldFile {
        std::string name;
        std::shared_ptr<FileNode> row;
    };

    std::string keyOf(const std::string& name) const { return ignoresCase_ ? foldCase(name) : name; }

    void takeApart(Node& folder, const std::string& prefix) {
        for (const NodePtr& child : std::exchange(folder.children, {})) {
            child->parent = nullptr;
            if (auto* below = child->as<FolderNode>()) {
                const std::string name = relativeName(below->path, top_.path) + "/";
                takeApart(*below, name);
                oldFolders_.emplace(keyOf(name), shared(*below));
            } else if (auto* file = child->as<FileNode>()) {
                const std::string name = prefix + file->place.fileName();
                oldFiles_.emplace(keyOf(name), OldFile{name, shared(*file)});
                if (file->document)
                    openFiles_.emplace(file->location().text(), shared(*file));
            }
        }
    }

    /// The row whose document lies at that place, or else the one that had that name.
    std::shared_ptr<FileNode> takeOldRow(const std::string& name, const Location& place) {
        if (const auto open = openFiles_.empty() ? openFiles_.end() : openFiles_.find(place.text());
            open != openFiles_.end() && !open->second->parent) {
            // The row may move to another folder, where it should stay visible.
            if (!open->second->stamp)
                for (Node* above = &folderFor(name); above; above = above->parent)
                    above->isExpanded = true;
            return open->second;
        }
        for (auto [old, end] = oldFiles_.equal_range(keyOf(name)); old != end; ++old)
            if (!old->second.row->parent)
                return old->second.row;
        return nullptr;
    }

    FolderNode& top_;
    bool ignoresCase_;
    std::multimap<std::string, OldFile> oldFiles_;
    std::map<std::string, std::shared_ptr<FileNode>> openFiles_;
    std::map<std::string, std::shared_ptr<FolderNode>> oldFolders_;
    std::map<std::string, Node*> folders_;
};

} // namespace

FolderRows folderRowsOf(const Path& folder, bool withStamps, const Progress& progress) {
    FolderRows rows;
    const std::size_t start = toUtf8(folder / "x").size() - 1;
    for (FoundFile& file : scanFolder(folder, progress, Scanned::AllFiles)) {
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
        const Location& place = row.origin->place;
        const auto known = ofContainers.find(place.file.native());
        row.stamp = known != ofContainers.end() ? known->second : os::stampOf(place.file);
        if (place.isMember())
            ofContainers.try_emplace(place.file.native(), row.stamp);
    }
    return rows;
}

void syncWithFolder(FolderNode& top) {
    FolderRows rows = withChanges(top, top.files ? top.files->state().unsaved() : FileChanges());
    const bool wasEmpty = top.children.empty();
    FolderSync sync(top, top.isMerged);
    top.failure.clear();
    for (FolderRow& row : rows) {
        if (row.found.failure.empty())
            sync.place(row);
        else
            sync.folderFor(row.name.empty() ? "" : row.name + "/").failure = shown(row.found.failure);
    }
    sync.finish();
    foldChains(top);
    if (wasEmpty)
        expandChain(top);
    if (top.units) {
        top.units->parent = &top;
        top.children.insert(top.children.begin(), top.units);
    }
}

} // namespace tessera::ui
