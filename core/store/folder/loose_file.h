#pragma once

#include "core/archive/entry.h"
#include "core/store/folder/content.h"

namespace tessera {

/// The content of a file in a folder, independent of its name. Immutable.
struct LooseFile {
    /// Stays the same when the file is renamed or replaced.
    EntryId id = 0;
    ContentPtr content;
    std::string permissions;
    /// For a link: its text, and the real path of its target. The content is the target's.
    Path link;
    Path linkTarget;

    bool isLink() const { return !link.empty(); }
    /// Reads from disk. Throws when another program has changed or removed the only copy.
    ByteSourcePtr bytes() const { return content->requireBytes(); }
};
using LooseFilePtr = std::shared_ptr<const LooseFile>;

/// What lies at the path now; null for nothing, and for a folder.
LooseFilePtr readLooseFile(const Path& path, EntryId id, ContentStore& contents, const Progress& progress);
/// Whether the two files are interchangeable on disk. Either may be null. Links are compared by their text.
bool isSameOnDisk(const LooseFilePtr& a, const LooseFilePtr& b);

/// What happens at one path. Null stands for no file.
struct FileChange {
    LooseFilePtr before;
    LooseFilePtr after;
    /// Whether `before` may be another program's work that none of the user's steps touched. That happens when steps
    /// are undone across an outside change.
    bool isInDoubt = false;
};
using FileChanges = std::map<Path, FileChange>;

} // namespace tessera
