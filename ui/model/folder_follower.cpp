#include "ui/model/folder_follower.h"

#include <QHash>

#include <unordered_map>

namespace tessera::ui {
namespace {

std::size_t signatureOf(const FolderRows& rows) {
    std::size_t signature = 1;
    for (const FolderRow& row : rows)
        signature = row.stamp.value_or(os::FileStamp()).hash(signature ^ std::hash<std::string>()(row.name));
    return signature;
}

/// The first, quick listing lacked the stamps. If only the stamps are new, this adds them to the rows.
bool tryAddingStamps(Node& top, const FolderRows& rows) {
    std::unordered_map<Path::string_type, FileNode*> files;
    top.forEach([&](Node& node) {
        if (auto* file = node.as<FileNode>())
            files.emplace(file->place.file.native(), file);
    });
    const auto isKnown = [&](const FolderRow& row) { return files.contains(row.found.path.native()); };
    if (files.size() != rows.size() || !std::ranges::all_of(rows, isKnown))
        return false;
    for (const FolderRow& row : rows)
        files.at(row.found.path.native())->stamp = row.stamp;
    return true;
}

} // namespace

FolderFollower::FolderFollower(DiskWatcher& disk, RowTree& tree, Workspace& workspace)
    : disk_(disk), tree_(tree), workspace_(workspace) {
    connect(&tree, &RowTree::changed, this, &FolderFollower::watchNewFolders);
}

void FolderFollower::watchNewFolders() {
    std::erase_if(watched_, [](const auto& each) { return !each.first->parent; });
    for (const NodePtr& top : tree_.root().children)
        if (auto* folder = top->as<FolderNode>(); folder && !watched_.contains(shared(*folder)))
            disk_.watch(&watched_[shared(*folder)].owner, [this, folder] { return lookAt(*folder); });
}

void FolderFollower::refresh(Node& folder) {
    auto* top = folder.top().as<FolderNode>();
    if (!top)
        return;
    folder.forEach([](Node& node) {
        if (auto* file = node.as<FileNode>())
            file->stamp = os::FileStamp();
    });
    watched_[shared(*top)].isRefreshed = true;
    disk_.lookNow();
}

Task FolderFollower::lookAt(FolderNode& top) {
    // Files are under other names while a save moves them.
    const auto isBeingEdited = [&top] { return top.files && top.files->isBusy(); };
    if (isBeingEdited())
        return {};
    return [this, &top, isBeingEdited, folder = top.path, old = top.listing,
            isMerged = top.isMerged](Progress& progress) -> std::function<void()> {
        const auto rows = std::make_shared<const FolderRows>(isMerged ? restamped(*old, progress)
                                                                      : folderRowsOf(folder, true, progress));
        // The watch ends with the row, so the row is still there.
        return [=, this, &top, isSame = signatureOf(*rows) == signatureOf(*old)] {
            if (top.listing != old || isBeingEdited())
                return;
            Watched& watched = watched_[shared(top)];
            const bool isFirst = std::exchange(watched.isFirstLook, false);
            const bool isRefreshed = std::exchange(watched.isRefreshed, false);
            if (isSame && !isRefreshed)
                return;
            if (isFirst && !isRefreshed && !isMerged && !top.files && tryAddingStamps(top, *rows))
                top.listing = rows;
            else
                workspace_.showRows(top, rows, isMerged);
        };
    };
}

} // namespace tessera::ui
