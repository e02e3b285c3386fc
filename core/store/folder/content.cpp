#include "core/store/folder/content.h"

#include "core/io/error.h"
#include "core/io/streams/compression.h"
#include "core/io/streams/file_source.h"
#include "core/io/streams/spool.h"
#include "core/io/system/paths.h"

namespace tessera {
namespace {

Digest digestOf(const ByteSource& bytes, const Progress& progress) {
    constexpr std::uint64_t step = 1 << 20;
    std::uint32_t crc = 0;
    std::uint32_t adler = 1;
    for (std::uint64_t at = 0; at < bytes.size(); at += step) {
        progress.throwIfCancelled();
        const Bytes chunk = bytes.read(at, std::min(step, bytes.size() - at));
        crc = crc32Of(chunk, crc);
        adler = adler32Of(chunk, adler);
    }
    return {bytes.size(), std::uint64_t{crc} << 32 | adler};
}

} // namespace

ByteSourcePtr Content::bytes() const {
    std::unique_lock lock(mutex_);
    ByteSourcePtr copy = copy_;
    lock.unlock();
    return copy ? copy : bytesOnDisk();
}

ByteSourcePtr Content::requireBytes() const {
    ByteSourcePtr found = bytes();
    if (!found)
        fail(ErrorKind::ChangedOnDisk, "another program changed or removed this file");
    return found;
}

ByteSourcePtr Content::bytesOnDisk() const {
    const std::lock_guard lock(mutex_);
    for (auto place = places_.begin(); place != places_.end(); place = places_.erase(place)) {
        auto& [path, stamp] = *place;
        ByteSourcePtr file = isFile(path) ? referToFile(path) : nullptr;
        if (!file || file->size() != digest_.size)
            continue;
        if (file->extent()->stamp == stamp || digestOf(*file, Progress::none()) == digest_) {
            stamp = file->extent()->stamp;
            return file;
        }
    }
    return nullptr;
}

void Content::addPlace(const Path& file, std::optional<os::FileStamp> stamp) {
    const std::lock_guard lock(mutex_);
    places_[file] = stamp;
}

ContentPtr ContentStore::withDigest(const Digest& digest) {
    const std::lock_guard lock(mutex_);
    ContentPtr content = contents_[digest].lock();
    if (!content)
        contents_[digest] = content = std::make_shared<Content>(digest);
    return content;
}

ContentPtr ContentStore::ofFile(const Path& file, const Progress& progress) {
    const ByteSourcePtr bytes = referToFile(file);
    ContentPtr content = withDigest(digestOf(*bytes, progress));
    content->addPlace(file, bytes->extent()->stamp);
    return content;
}

ContentPtr ContentStore::copyOf(const ByteSource& bytes, const Progress& progress) {
    ContentPtr content = withDigest(digestOf(bytes, progress));
    keepCopy(*content, bytes);
    return content;
}

void ContentStore::keepCopy(Content& content) {
    keepCopy(content, *content.requireBytes());
}

void ContentStore::keepCopy(Content& content, const ByteSource& bytes) {
    const std::lock_guard lock(content.mutex_);
    if (!content.copy_)
        content.copy_ = stashed(bytes, stash_);
}

} // namespace tessera
