#include "core/store/mount_cache.h"

#include "core/io/files/safe_save.h"

#include <algorithm>
#include <set>

namespace tessera {

MountPtr MountCache::folder(const Path& path) {
    MountPtr& mount = mounts_[path];
    return mount ? mount : mount = std::make_shared<FolderMount>(path);
}

MountPtr MountCache::container(const Path& file) {
    MountPtr& mount = mounts_[file];
    return mount ? mount : mount = std::make_shared<ContainerMount>(file);
}

const Stack& MountCache::containersBeside(const Path& file) {
    const std::pair key(file.parent_path(), suffixOf(toUtf8(file)));
    if (siblings_.contains(key))
        return siblings_.at(key);
    std::vector<std::string> names;
    for (const os::FolderItem& item : os::listFolder(key.first))
        if (!item.isFolder && suffixOf(item.name) == key.second)
            names.push_back(item.name);
    // By stem, so that "Textures" comes before "Textures - Copy".
    std::ranges::sort(names, naturalLess, withoutSuffix);
    Stack stack;
    std::set<Path> realPaths;
    for (const std::string& name : names) {
        const Path sibling = key.first / toPath(name);
        try {
            const bool isNew = realPaths.insert(os::realPath(sibling)).second;
            if (isNew)
                stack.mounts.push_back(container(sibling));
        } catch (const Error& error) {
            // Skip a damaged neighbour, but not one that is being saved, which may hold the file that is sought.
            if (error.kind != ErrorKind::Io)
                continue;
            const bool isSettled = recoverSave(sibling);
            if (!isSettled)
                throw;
        }
    }
    return siblings_[key] = std::move(stack);
}

} // namespace tessera
