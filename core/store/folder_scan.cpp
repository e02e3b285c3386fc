#include "core/store/folder_scan.h"

#include "core/archive/format.h"
#include "core/image/codecs/image_file.h"
#include "core/io/files/folder.h"
#include "core/store/remastered.h"

#include <set>

namespace tessera {

std::vector<FoundFile> scanFolder(const Path& folder, const Progress& progress, Scanned wanted) {
    std::vector<FoundFile> found;

    const auto noteUnreadable = [&](const Path& path, const std::string& cause) {
        found.push_back({path, nullptr, cause});
    };
    for (Path& file : listFiles(folder, progress, {noteUnreadable}))
        if (const Format* format = formatOfSuffix(toUtf8(file));
            wanted == Scanned::AllFiles || (format && isLookedInto({file})))
            found.push_back({std::move(file), format});
    if (std::ranges::none_of(found,
                             [](const FoundFile& file) { return file.format && !file.format->imageSuffixes.empty(); }))
        return found;
    std::set<std::string> names;
    for (const FoundFile& file : found)
        if (file.format)
            names.insert(foldCase(toUtf8(file.path)));
    std::set<std::string> companions;
    for (const FoundFile& file : found) {
        for (const std::string& suffix : file.format ? file.format->imageSuffixes : std::vector<std::string>()) {
            if (const std::string image = foldCase(withoutSuffix(toUtf8(file.path))) + suffix; names.contains(image)) {
                companions.insert(image);
                break;
            }
        }
    }
    std::erase_if(found, [&](const FoundFile& file) { return companions.contains(foldCase(toUtf8(file.path))); });
    return found;
}

std::optional<Path> pictureBeside(const Path& file, int by) {
    const std::vector<os::FolderItem> items = os::listFolder(file.parent_path());
    std::set<std::string> images;
    for (const os::FolderItem& item : items)
        if (const Format* format = formatOfSuffix(item.name))
            for (const std::string& suffix : format->imageSuffixes)
                images.insert(foldCase(withoutSuffix(item.name) + suffix));
    const std::string own = toUtf8(file.filename());
    std::vector<std::string> names{own};
    for (const os::FolderItem& item : items)
        if (!item.isFolder && !item.isHidden && !isClutter(item.name) && codecOfSuffix(item.name) && item.name != own &&
            !images.contains(foldCase(item.name)))
            names.push_back(item.name);
    std::ranges::sort(names, naturalLess);
    const auto place =
        std::clamp<std::ptrdiff_t>(std::ranges::find(names, own) - names.begin() + by, 0, std::ssize(names) - 1);
    return names[place] == own ? std::nullopt : std::optional(file.parent_path() / toPath(names[place]));
}

bool isNestedArchive(const Entry& member, const Location& container) {
    const Format* format = member.isFile() && !container.isMember() ? formatOfSuffix(member.name) : nullptr;
    return format && !codecOfSuffix(member.name) &&
           (!format->holdsFiles() || format->isGeneralPurpose || isZipName(container.fileName()));
}

bool isTooDeepToOpen(const Entry& member, const Location& container) {
    return container.isMember() && isNestedArchive(member, {toPath(container.fileName())});
}

bool isLookedInto(const Location& archive) {
    const bool liesInZip = archive.isMember() && isZipName(toUtf8(archive.file));
    return !isZipName(archive.fileName()) || liesInZip || remastered::holds(archive);
}

Entries nestedArchivesOf(const Archive& container, const Location& place) {
    Entries nested;
    for (const EntryPtr& member : container.entries())
        if (isNestedArchive(*member, place) && isLookedInto({place.file, member->name}))
            nested.push_back(member);
    return nested;
}

} // namespace tessera
