#include "core/store/mount.h"

#include "core/archive/export_names.h"
#include "core/archive/format.h"
#include "core/io/files/folder.h"
#include "core/io/files/save_journal.h"
#include "core/io/streams/file_source.h"

#include <thread>

namespace tessera {
namespace {

ByteSourcePtr openSettled(const Path& file) {
    for (int tries = 0; !recoverSave(file); ++tries) {
        if (tries == 40)
            failIn(toUtf8(file), ErrorKind::Io, "another program is saving this file right now");
        std::this_thread::sleep_for(std::chrono::milliseconds(50));
    }
    return openFile(file);
}

} // namespace

std::vector<os::FolderItem> FolderMount::itemsNamed(const Path& folder, const std::string& name) const {
    const std::lock_guard lock(mutex_);
    const auto [listing, isNew] = listings_.try_emplace(folder);
    if (isNew && isFolder(folder.empty() ? "." : folder))
        for (os::FolderItem& item : settledItemsOf(folder))
            listing->second.emplace(foldCase(item.name), item);
    std::vector<os::FolderItem> items;
    for (auto [item, end] = listing->second.equal_range(foldCase(name)); item != end; ++item)
        items.push_back(item->second);
    std::ranges::sort(items, {}, [&](const os::FolderItem& item) { return std::pair(item.name != name, item.name); });
    return items;
}

std::optional<Location> FolderMount::findBelow(const Path& folder, std::string_view name) const {
    const std::size_t slash = name.find('/');
    for (const os::FolderItem& item : itemsNamed(folder, std::string(name.substr(0, slash)))) {
        const Path path = folder / toPath(item.name);
        if (slash == std::string_view::npos && !item.isFolder && (!item.isLink || isFile(path)))
            return Location{path};
        if (auto found = slash != std::string_view::npos && item.isFolder ? findBelow(path, name.substr(slash + 1))
                                                                          : std::nullopt)
            return found;
    }
    return std::nullopt;
}

std::optional<Location> FolderMount::find(const std::string& name) const {
    return findBelow(path(), withSlashes(name));
}

std::vector<std::string> FolderMount::names(const Progress& progress) const {
    std::vector<std::string> all;
    for (const Path& file : listFiles(path(), progress))
        all.push_back(relativeName(file, path()));
    return all;
}

ByteSourcePtr FolderMount::read(const Location& found) const {
    return openSettled(found.file);
}

Location FolderMount::placeFor(const std::string& name) const {
    if (auto found = find(name))
        return std::move(*found);
    Path place = path();
    for (std::string_view rest = name; !rest.empty();) {
        const std::string_view part = rest.substr(0, rest.find_first_of("/\\"));
        rest.remove_prefix(std::min(rest.size(), part.size() + 1));
        if (part.empty())
            continue;
        const std::vector<os::FolderItem> present = itemsNamed(place, safeFileName(part));
        const auto fitting = std::ranges::find(present, !rest.empty(), &os::FolderItem::isFolder);
        place /= toPath(fitting != present.end() ? fitting->name : safeFileName(part));
    }
    return {place};
}

ArchivePtr openContainer(const Path& file) {
    return openArchive({openSettled(file), toUtf8(file.filename())});
}

ContainerMount::ContainerMount(const Path& file) : ContainerMount(file, openContainer(file)) {}

ContainerMount::ContainerMount(const Path& file, ArchivePtr container) : Mount(file), archive_(std::move(container)) {
    if (!archive_->format().holdsFiles())
        failIn(toUtf8(file), ErrorKind::Refused, "this is a file, and holds no other files");
    for (const EntryPtr& entry : archive_->entries())
        indices_.emplace(nameKey(entry->name), indices_.size());
}

EntryPtr ContainerMount::member(const std::string& name) const {
    const Entries& entries = archive_->entries();
    const auto rank = [&](std::size_t index) {
        return std::pair(withSlashes(entries[index]->name) != withSlashes(name), index);
    };
    std::optional<std::size_t> best;
    for (auto [each, end] = indices_.equal_range(nameKey(name)); each != end; ++each)
        if (!best || rank(each->second) < rank(*best))
            best = each->second;
    return best ? entries[*best] : nullptr;
}

std::optional<Location> ContainerMount::find(const std::string& name) const {
    const EntryPtr found = member(name);
    return found ? std::optional(Location{path(), found->name}) : std::nullopt;
}

std::vector<std::string> ContainerMount::names(const Progress&) const {
    std::vector<std::string> all;
    for (const EntryPtr& entry : archive_->entries())
        all.push_back(withSlashes(entry->name));
    return all;
}

ByteSourcePtr ContainerMount::read(const Location& found) const {
    const EntryPtr entry = member(found.member);
    if (entry)
        return entry->bytes();
    const std::string name = withSlashes(found.member);
    for (std::size_t slash = name.find('/'); slash != std::string::npos; slash = name.find('/', slash + 1))
        if (const EntryPtr outer = member(name.substr(0, slash)))
            failIn(toUtf8(path()), ErrorKind::Io,
                   fmt::format(
                       "paths into an archive have a limit of one level; end this one at {}, or extract that first",
                       outer->name));
    failIn(toUtf8(path()), ErrorKind::Io, "it has no member " + found.member);
}

std::vector<Stack::Hit> Stack::find(const std::string& name) const {
    std::vector<Hit> hits;
    for (const MountPtr& mount : mounts)
        if (auto found = mount->find(name))
            hits.push_back({mount.get(), std::move(*found)});
    return hits;
}

ByteSourcePtr readAt(const Location& location) {
    return location.isMember() ? ContainerMount(location.file).read(location) : openSettled(location.file);
}

} // namespace tessera
