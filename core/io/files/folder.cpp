#include "core/io/files/folder.h"

#include "core/io/error.h"
#include "core/io/files/file_moves.h"
#include "core/io/files/save_journal.h"
#include "core/io/limits.h"

#include <algorithm>
#include <set>

namespace tessera {
namespace {

class FileCollector {
public:
    FileCollector(const Path& root, const Progress& progress, const Listing& listing)
        : root_(root), progress_(progress), listing_(listing) {}

    void collect(const Path& folder, int depth) {
        progress_.throwIfCancelled();
        std::vector<os::FolderItem> items;
        try {
            if (depth > limits::folderDepth)
                fail(ErrorKind::OverLimit, "folders nest deeper than the limit of {}", limits::folderDepth);
            items = settledItemsOf(folder);
        } catch (...) {
            if (!listing_.onUnreadable)
                throw;
            listing_.onUnreadable(folder, currentError().what());
        }
        std::ranges::sort(items, naturalLess, &os::FolderItem::name);
        for (const os::FolderItem& item : items) {
            if (item.isHidden || isClutter(item.name))
                continue;
            if (Path path = folder / toPath(item.name); !item.isFolder)
                files.push_back(std::move(path));
            else if (item.isLink)
                collectThrough(path, depth + 1);
            else
                collect(path, depth + 1);
        }
    }

    std::vector<Path> files;

private:
    void collectThrough(const Path& link, int depth) {
        if ((listing_.mayFollow && !listing_.mayFollow(link)) || isInside(link.parent_path(), link) ||
            isInside(root_, link))
            return;
        const bool isFirstVisit = followed_.insert(os::realPath(link)).second;
        if (isFirstVisit)
            collect(link, depth);
    }

    const Path& root_;
    const Progress& progress_;
    const Listing& listing_;
    std::set<Path> followed_;
};

} // namespace

bool isClutter(std::string_view fileName) {
    const std::string name = foldCase(fileName);
    return name.starts_with('.') || name.ends_with('~') || name == "thumbs.db" || name == "desktop.ini" ||
           name == "__macosx";
}

bool liesInClutter(const std::string& file) {
    const Path path = toPath(file);
    return std::any_of(path.begin(), path.end(), [](const Path& part) { return isClutter(toUtf8(part)); });
}

bool isBackup(std::string_view fileName) {
    std::string suffix = suffixOf(fileName);
    if (suffix.starts_with(".before-save-"))
        return true;
    // Some editors number their backups.
    suffix.erase(suffix.find_last_not_of("0123456789") + 1);
    return std::ranges::count(std::array{".bak", ".backup", ".old", ".orig", ".tmp", ".temp", ".swp", ".autosave"},
                              suffix) > 0;
}

Path commonFolderOf(const std::vector<Path>& files) {
    Path common = files.empty() ? Path() : files.front().parent_path();
    // Part by part, since on Windows either slash may lie between them.
    const auto holds = [&](const Path& file) {
        return std::mismatch(common.begin(), common.end(), file.begin(), file.end()).first == common.end();
    };
    for (const Path& file : files)
        while (common.has_relative_path() && !holds(file))
            common = common.parent_path();
    return common;
}

std::vector<os::FolderItem> settledItemsOf(const Path& folder) {
    std::vector<os::FolderItem> items = os::listFolder(folder);
    bool recovered = false;
    if (std::ranges::count(items, movesJournalName, &os::FolderItem::name) > 0)
        recovered = recoverMoves(folder);
    else if (std::ranges::any_of(items, isMovesSlot, &os::FolderItem::name))
        recovered = recoverMovesAbove(folder.empty() ? "." : folder);
    for (const os::FolderItem& item : items)
        if (const auto target = item.name.starts_with('.') ? targetOfJournal(folder / toPath(item.name)) : std::nullopt)
            recovered |= recoverSave(*target);
    return recovered ? os::listFolder(folder) : items;
}

std::vector<Path> listFiles(const Path& folder, const Progress& progress, const Listing& listing) {
    FileCollector collector(folder, progress, listing);
    inFile(toUtf8(folder), [&] { collector.collect(folder, 0); });
    return std::move(collector.files);
}

} // namespace tessera
