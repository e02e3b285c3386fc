#pragma once

#include "core/io/streams/byte_source.h"

namespace tessera {

/// The bytes that a file had when it was first opened. Windows lets no program replace a file that is open, so this
/// lets go of it whenever closeIdleFiles() is called, and opens it again for the next read.
class FileSource final : public ByteSource {
public:
    /// For how long the file stays open after a read.
    enum class Keeping { NotAtAll, UntilIdle, ForGood };

    /// While one lives, the bytes stay readable even if the file is replaced or removed.
    using Hold = std::shared_ptr<const os::File>;

    FileSource(const Path& path, const Hold& file, Keeping keeping);
    ~FileSource() override;

    std::optional<FileExtent> extent() const override;
    void keepCopy() const override;
    void keepOpen() const override;
    bool isIntact() const override;
    /// Whether the path still leads to these bytes. A new timestamp alone is not a change, if the checksum or a copy
    /// proves that.
    bool matchesDisk() const;
    /// Null when the file has changed.
    Hold hold() const;

private:
    FileSource(const Path& path, const Hold& file, const os::FileStamp& stamp, Keeping keeping);

    void readInside(std::uint64_t offset, ByteSpan into) const override;
    bool tryRead(std::uint64_t offset, ByteSpan into) const;
    bool isUnchanged(const os::File& file) const;
    Hold openAgain() const;
    ByteSourcePtr copy() const;
    os::FileStamp stamp() const;

    Path path_;
    Keeping keeping_;
    /// Guards all below.
    mutable std::mutex mutex_;
    mutable os::FileStamp stamp_;
    /// The stamp of a file that was compared and found to differ.
    mutable std::optional<os::FileStamp> otherStamp_;
    mutable std::weak_ptr<const os::File> file_;
    mutable Hold heldForGood_;
    mutable ByteSourcePtr copy_;
};

ByteSourcePtr openFile(const Path& path);
/// Opens the file for each read, so that any number of these can exist.
ByteSourcePtr referToFile(const Path& path);
/// Keeps the file open, for one that may be removed while it is needed.
ByteSourcePtr holdFile(const Path& path);
/// Null unless the source is a whole file.
const FileSource* fileBehind(const ByteSourcePtr& source);

/// Closes the files that are neither held nor being read. A program that lives long calls it after each piece of work.
void closeIdleFiles();

} // namespace tessera
