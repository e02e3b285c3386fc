#pragma once

#include "core/io/text.h"

#include <functional>

/// Every system call that differs between POSIX and Windows. Failures throw an Error that names the file.
namespace tessera::os {

/// Tells one version of a file from another.
struct FileStamp {
    std::uint64_t size = 0;
    std::int64_t modified = 0;
    std::uint64_t identity = 0;
    bool operator==(const FileStamp&) const = default;
};

/// An open regular file. Reads and writes are positional and safe from many threads.
/// While it is open, other programs may still rename, replace or delete it.
class File {
public:
    enum class Mode { Read, CreateNew, OpenOrCreate };

    File(const Path& path, Mode mode);
    ~File();
    File(const File&) = delete;
    File& operator=(const File&) = delete;

    /// Returns fewer bytes than asked for only at the end of the file.
    std::size_t readAt(std::uint64_t offset, ByteSpan into) const;
    void writeAt(std::uint64_t offset, ByteView bytes);
    /// A hint that the bytes so far are final, so that flush() has less left to wait for.
    void startFlush();
    void flush();
    FileStamp stamp() const;
    /// An exclusive lock that ends when the file closes or the process dies.
    bool tryLock();
    void copyPermissionsFrom(const Path& original);

private:
    Path path_;
    std::intptr_t handle_;
};

/// Nothing when there is no such file.
std::optional<FileStamp> stampOf(const Path& path);
bool isWritable(const Path& path);
/// Replaces `to` in one step.
void renameFile(const Path& from, const Path& to);
/// Makes renames in the folder durable, where the system needs and allows it.
void flushFolder(const Path& folder);
/// The file that `path` leads to through symbolic links, whether or not it exists yet.
Path followLinks(const Path& path);

/// UTF-8 arguments and console, and as many open files as the system allows. Returns the arguments after the first.
std::vector<std::string> startProgram(int argc, char** argv);
bool stderrIsTerminal();
/// Calls `handler` on Ctrl+C or a request to terminate. It must only set atomic flags.
void onInterrupt(void (*handler)());

} // namespace tessera::os
