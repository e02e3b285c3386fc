#include "core/io/streams/file_source.h"

#include "core/io/error.h"
#include "core/io/limits.h"
#include "core/io/streams/spool.h"

#include <unordered_map>

namespace tessera {
namespace {

/// Keeps files open from one read to the next.
class RecentFiles {
public:
    static RecentFiles& instance() {
        // Never destroyed, since a source may outlive any static.
        static auto* const only = new RecentFiles;
        return *only;
    }

    void keep(const FileSource* source, FileSource::Hold file) {
        const std::lock_guard lock(mutex_);
        // A process may have as few as 256 files open, and a task may read thousands.
        constexpr std::size_t mostFiles = 128;
        if (files_.size() >= mostFiles)
            files_.clear();
        files_[source] = std::move(file);
    }
    void forget(const FileSource* source) {
        const std::lock_guard lock(mutex_);
        files_.erase(source);
    }
    void forgetAll() {
        const std::lock_guard lock(mutex_);
        files_.clear();
    }

private:
    std::mutex mutex_;
    std::unordered_map<const FileSource*, FileSource::Hold> files_;
};

ByteSourcePtr sourceOfFile(const Path& path, FileSource::Keeping keeping) {
    return std::make_shared<FileSource>(path, std::make_shared<os::File>(path, os::File::Mode::Read), keeping);
}

} // namespace

FileSource::FileSource(const Path& path, const Hold& file, Keeping keeping)
    : FileSource(path, file, file->stamp(), keeping) {}

FileSource::FileSource(const Path& path, const Hold& file, const os::FileStamp& stamp, Keeping keeping)
    : ByteSource(toUtf8(path), stamp.size), path_(os::absolutePath(path)), keeping_(keeping), stamp_(stamp),
      file_(file), heldForGood_(keeping == Keeping::ForGood ? file : nullptr) {
    if (keeping == Keeping::UntilIdle)
        RecentFiles::instance().keep(this, file);
}

FileSource::~FileSource() {
    if (keeping_ == Keeping::UntilIdle)
        RecentFiles::instance().forget(this);
}

ByteSourcePtr FileSource::copy() const {
    const std::lock_guard lock(mutex_);
    return copy_;
}

os::FileStamp FileSource::stamp() const {
    const std::lock_guard lock(mutex_);
    return stamp_;
}

std::optional<FileExtent> FileSource::extent() const {
    return FileExtent{path_, stamp()};
}

void FileSource::keepCopy() const {
    if (copy() || size() > limits::copiedFileBytes)
        return;
    ByteSourcePtr made = privateCopy(*this);
    const std::lock_guard lock(mutex_);
    copy_ = std::move(made);
    heldForGood_ = nullptr;
}

void FileSource::keepOpen() const {
    Hold file = copy() ? nullptr : hold();
    const std::lock_guard lock(mutex_);
    heldForGood_ = std::move(file);
}

bool FileSource::isIntact() const {
    return copy() || hold();
}

bool FileSource::matchesDisk() const {
    const std::optional<os::FileStamp> now = os::stampOf(path_);
    {
        const std::lock_guard lock(mutex_);
        if (now == stamp_)
            return true;
        if (!now || now->size != size() || now == otherStamp_ || (!copy_ && !knownChecksum()))
            return false;
    }
    try {
        const ByteSourcePtr present = openFile(path_);
        const bool isSame = present->size() == size() && present->checksum() == checksum();
        const std::lock_guard lock(mutex_);
        if (isSame) {
            stamp_ = present->extent()->stamp;
            file_.reset();
        } else {
            otherStamp_ = now;
        }
        return isSame;
    } catch (const Error&) {
        // It is still being written.
        return false;
    }
}

FileSource::Hold FileSource::openAgain() const {
    const std::lock_guard lock(mutex_);
    Hold file = file_.lock();
    if (file)
        return file;
    if (os::stampOf(path_) != stamp_)
        return nullptr;
    file_ = file = std::make_shared<os::File>(path_, os::File::Mode::Read);
    if (keeping_ == Keeping::UntilIdle)
        RecentFiles::instance().keep(this, file);
    return file;
}

bool FileSource::isUnchanged(const os::File& file) const {
    const os::FileStamp now = file.stamp();
    os::FileStamp known = stamp();
    if (now == known)
        return true;
    // A file that is held while it is replaced or removed gets a new time of change, and keeps its content.
    known.changed = now.changed;
    return now == known && os::stampOf(path_) != now;
}

FileSource::Hold FileSource::hold() const {
    if (Hold file = openAgain(); file && isUnchanged(*file))
        return file;
    return matchesDisk() ? openAgain() : nullptr;
}

bool FileSource::tryRead(std::uint64_t offset, ByteSpan into) const {
    const Hold file = openAgain();
    // The stamp is compared after the read, so a write that raced with it is caught too.
    return file && file->readAt(offset, into) == into.size() && isUnchanged(*file);
}

void FileSource::readInside(std::uint64_t offset, ByteSpan into) const {
    if (const ByteSourcePtr kept = copy())
        return kept->read(offset, into);
    if (tryRead(offset, into) || (matchesDisk() && tryRead(offset, into)))
        return;
    // A save on another thread copies the file before it replaces it.
    if (const ByteSourcePtr kept = copy())
        return kept->read(offset, into);
    failIn(name(), ErrorKind::ChangedOnDisk, "another program changed this file after it was opened");
}

ByteSourcePtr openFile(const Path& path) {
    return sourceOfFile(path, FileSource::Keeping::UntilIdle);
}

ByteSourcePtr referToFile(const Path& path) {
    return sourceOfFile(path, FileSource::Keeping::NotAtAll);
}

ByteSourcePtr holdFile(const Path& path) {
    return sourceOfFile(path, FileSource::Keeping::ForGood);
}

const FileSource* fileBehind(const ByteSourcePtr& source) {
    return dynamic_cast<const FileSource*>(source.get());
}

void closeIdleFiles() {
    RecentFiles::instance().forgetAll();
}

} // namespace tessera
