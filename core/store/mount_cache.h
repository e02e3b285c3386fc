#pragma once

#include "core/store/mount.h"

namespace tessera {

/// The folders and containers that one task has looked into, so that each is listed once, however many archives lie in
/// it. It shows the disk as it first saw it. For one thread at a time.
class MountCache {
public:
    MountPtr folder(const Path& path);
    MountPtr container(const Path& file);
    /// The containers with the suffix of that file in its folder, itself included. Damaged ones are left out.
    const Stack& containersBeside(const Path& file);

private:
    std::map<Path, MountPtr> mounts_;
    std::map<std::pair<Path, std::string>, Stack> siblings_;
};
using MountCachePtr = std::shared_ptr<MountCache>;

} // namespace tessera
