#pragma once

#include "core/archive/entry.h"
#include "core/store/folder/content.h"

namespace tessera {

/// What a file in a folder holds, under whatever name. It never changes.
struct LooseFile {
    /// Stays with it when it is renamed or replaced.
    EntryId id = 0;
    ContentPtr content;
    std::string permissions;
    /// For a link: its text, and the real path that it led to. Its content is what lay there.
    Path link;
    Path linkTarget;

    bool isLink() const { return !link.empty(); }
    /// Reads from disk. Throws when another program has taken the only copy.
    ByteSourcePtr bytes() const { return content->requireBytes(); }
};
using LooseFilePtr = std::shared_ptr<const LooseFile>;

/// What lies at the path now; null for nothing, and for a folder.
LooseFilePtr readLooseFile(const Path& path, EntryId id, ContentStore& contents, const Progress& progress);
/// Whether one could stand for the other on disk. Either may be null. A link is only its text.
bool isSameOnDisk(const LooseFilePtr& a, const LooseFilePtr& b);

/// What happens at one path. Null stands for no file.
struct FileChange {
    LooseFilePtr before;
    LooseFilePtr after;
    /// Whether `before` may be another program's work, which none of the user's steps was about. That happens when
    /// steps are undone across a change from outside.
    bool isInDoubt = false;
};
using FileChanges = std::map<Path, FileChange>;

} // namespace tessera
