#include "core/store/folder/loose_file.h"

#include "core/io/error.h"
#include "core/io/system/paths.h"

namespace tessera {

LooseFilePtr readLooseFile(const Path& path, EntryId id, ContentStore& contents, const Progress& progress) {
    LooseFile file{.id = id, .permissions = os::permissionsOf(path)};
    if (os::isLink(path) && !isFolder(path)) {
        file.link = os::linkTextOf(path);
        file.linkTarget = os::realPath(path);
    }
    if (isFile(path))
        file.content = contents.ofFile(path, progress);
    else if (file.isLink())
        file.content = contents.copyOf(*memorySource({}), progress);
    return file.content ? std::make_shared<LooseFile>(std::move(file)) : nullptr;
}

bool isSameOnDisk(const LooseFilePtr& a, const LooseFilePtr& b) {
    return a && b ? a->link == b->link && (a->isLink() || a->content == b->content) : a == b;
}

} // namespace tessera
