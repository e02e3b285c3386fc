#include "core/store/folder/loose_file.h"

#include "core/io/error.h"
#include "core/io/streams/file_source.h"
#include "core/io/streams/spool.h"

namespace tessera {

ByteSourcePtr LooseFile::bytes() const {
    const std::lock_guard lock(mutex_);
    if (!copy_ && !place_)
        fail(ErrorKind::ChangedOnDisk, "another program removed this file");
    return copy_ ? copy_ : referToFile(place_->path);
}

std::optional<LooseFile::Place> LooseFile::place() const {
    const std::lock_guard lock(mutex_);
    return place_;
}

bool LooseFile::hasCopy() const {
    const std::lock_guard lock(mutex_);
    return copy_ != nullptr;
}

void LooseFile::setPlace(std::optional<Place> place) {
    const std::lock_guard lock(mutex_);
    place_ = std::move(place);
}

void LooseFile::keepCopy(Stash& stash) {
    if (hasCopy())
        return;
    ByteSourcePtr copy = stashed(*bytes(), stash);
    const std::lock_guard lock(mutex_);
    copy_ = std::move(copy);
}

std::map<const LooseFile*, Path> pathsBefore(const FileChanges& changes) {
    std::map<const LooseFile*, Path> paths;
    for (const auto& [path, change] : changes)
        if (change.before)
            paths.emplace(change.before.get(), path);
    return paths;
}

ByteSourcePtr stashed(const ByteSource& bytes, Stash& stash) {
    // The stash needs the whole content in one call.
    constexpr std::uint64_t largestStashed = 32 << 20;
    return bytes.size() <= largestStashed ? stash.put(bytes.readAll(), bytes.name()) : privateCopy(bytes);
}

} // namespace tessera
