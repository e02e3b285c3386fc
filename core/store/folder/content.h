#pragma once

#include "core/io/streams/byte_source.h"
#include "core/io/streams/stash.h"

#include <map>

namespace tessera {

/// Tells the contents of files apart. A CRC-32 alone would not do among thousands of textures of one size.
struct Digest {
    std::uint64_t size = 0;
    /// The CRC-32 in the upper half, and the Adler-32 in the lower.
    std::uint64_t sums = 0;

    auto operator<=>(const Digest&) const = default;
};

/// Bytes, held by value: as a private copy, or as files that are checked against their digest before they are read.
/// Safe from any thread.
class Content {
public:
    explicit Content(Digest digest) : digest_(digest) {}

    const Digest& digest() const { return digest_; }
    /// Null when there is no copy and no file has the bytes any more. Reads from disk.
    ByteSourcePtr bytes() const;
    /// Like bytes(), but throws instead of returning null.
    ByteSourcePtr requireBytes() const;
    /// Null when no file has the bytes.
    ByteSourcePtr bytesOnDisk() const;
    /// Records a file that has the bytes: for certain with a stamp, and presumably without one.
    void addPlace(const Path& file, std::optional<os::FileStamp> stamp = {});

private:
    friend class ContentStore;

    const Digest digest_;
    /// Guards all below.
    mutable std::mutex mutex_;
    ByteSourcePtr copy_;
    mutable std::map<Path, std::optional<os::FileStamp>> places_;
};
using ContentPtr = std::shared_ptr<Content>;

/// Gives equal bytes one Content, so that pointers compare as values do. Safe from any thread.
class ContentStore {
public:
    ContentPtr withDigest(const Digest& digest);
    ContentPtr ofFile(const Path& file, const Progress& progress);
    ContentPtr copyOf(const ByteSource& bytes, const Progress& progress);
    /// Copies the content, so that it outlasts its files.
    void keepCopy(Content& content);

private:
    void keepCopy(Content& content, const ByteSource& bytes);

    std::mutex mutex_;
    std::map<Digest, std::weak_ptr<Content>> contents_;
    Stash stash_;
};

} // namespace tessera
