#include "core/game/install/disk_watch.h"

#include "core/io/error.h"
#include "core/io/files/folder.h"
#include "core/io/system/paths.h"

namespace tessera::game {

namespace {

/// A folder goes by the names in it, since exFAT leaves its time as it is when a file comes or goes.
std::uint64_t versionOf(const Path& path) {
    if (!isFolder(path))
        return os::stampOf(path).value_or(os::FileStamp()).hash(0);
    std::uint64_t version = 1;
    try {
        for (const os::FolderItem& item : os::listFolder(path))
            version += isClutter(item.name) ? 0 : std::hash<std::string>()(item.name);
    } catch (const Error&) {
        return 2;
    }
    return version;
}

} // namespace

void DiskWatch::note(const Path& path) {
    const std::lock_guard lock(mutex_);
    const auto [place, isNew] = versions_.try_emplace(path.native());
    if (isNew)
        place->second = versionOf(path);
}

std::vector<Path> DiskWatch::noted() const {
    const std::lock_guard lock(mutex_);
    std::vector<Path> paths;
    paths.reserve(versions_.size());
    for (const auto& [path, version] : versions_)
        paths.emplace_back(path);
    return paths;
}

std::uint64_t DiskWatch::signature() const {
    std::unique_lock lock(mutex_);
    // A copy, so that look-ups on other threads do not wait for the disk.
    const auto versions = versions_;
    lock.unlock();
    std::uint64_t hash = 0;
    for (const auto& [path, before] : versions) {
        if (const std::uint64_t now = versionOf(path); now != before)
            hash = (std::rotl(hash, 7) * 31 + (now ^ std::hash<Path::string_type>()(path))) | 1;
    }
    return hash;
}

} // namespace tessera::game
