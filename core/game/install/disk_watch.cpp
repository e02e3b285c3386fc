#include "core/game/install/disk_watch.h"

namespace tessera::game {

void DiskWatch::note(const Path& path) {
    const std::lock_guard lock(mutex_);
    const auto [place, isNew] = stamps_.try_emplace(path.native());
    if (isNew)
        place->second = os::stampOf(path);
}

std::vector<Path> DiskWatch::noted() const {
    const std::lock_guard lock(mutex_);
    std::vector<Path> paths;
    paths.reserve(stamps_.size());
    for (const auto& [path, stamp] : stamps_)
        paths.emplace_back(path);
    return paths;
}

std::uint64_t DiskWatch::signature() const {
    std::unique_lock lock(mutex_);
    // A copy, so that look-ups on other threads do not wait for the disk.
    const auto stamps = stamps_;
    lock.unlock();
    std::uint64_t hash = 0;
    for (const auto& [path, before] : stamps) {
        const auto now = os::stampOf(path);
        if (now == before)
            continue;
        hash = now.value_or(os::FileStamp()).hash(hash ^ std::hash<Path::string_type>()(path)) | 1;
    }
    return hash;
}

} // namespace tessera::game
