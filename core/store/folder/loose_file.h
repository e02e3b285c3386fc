#pragma once

#include "core/io/streams/byte_source.h"
#include "core/io/streams/stash.h"

#include <map>

namespace tessera {

/// What a file in a folder holds, under whatever name. It lies on disk, or is a copy, or both. Safe from any thread.
class LooseFile {
public:
    struct Place {
        Path path;
        os::FileStamp stamp;
    };

    explicit LooseFile(Place place) : place_(std::move(place)) {}
    explicit LooseFile(ByteSourcePtr copy) : copy_(std::move(copy)) {}

    /// Reads from disk.
    ByteSourcePtr bytes() const;
    /// Nothing while it lies in no file.
    std::optional<Place> place() const;
    bool hasCopy() const;

    void setPlace(std::optional<Place> place);
    /// So that it outlasts its file.
    void keepCopy(Stash& stash);

private:
    mutable std::mutex mutex_;
    std::optional<Place> place_;
    ByteSourcePtr copy_;
};
using LooseFilePtr = std::shared_ptr<LooseFile>;

/// What happens at one path. Null stands for no file, and a file that is renamed is one object at both paths.
struct FileChange {
    LooseFilePtr before;
    LooseFilePtr after;
};
using FileChanges = std::map<Path, FileChange>;

/// For each file that is there before the changes, its path.
std::map<const LooseFile*, Path> pathsBefore(const FileChanges& changes);

/// The same bytes, safe from whatever happens to the file that they came from.
ByteSourcePtr stashed(const ByteSource& bytes, Stash& stash);

} // namespace tessera
