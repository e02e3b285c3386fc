#pragma once

#include "core/io/text.h"

#include <functional>

/// Every system call that differs between POSIX and Windows. Failures throw an Error that names the file.
/// Nothing else asks std::filesystem about the disk: MinGW's knows neither network roots nor links nor long paths.
namespace tessera::os {

/// Tells one version of a file from another. If the stamps differ, the content may still be the same.
struct FileStamp {
    std::uint64_t size = 0;
    std::int64_t modified = 0;
    std::uint64_t identity = 0;
    /// When the file or its attributes last changed. Unlike `modified`, no program sets it back.
    std::int64_t changed = 0;

    bool operator==(const FileStamp&) const = default;
    /// Continues the hash of a list.
    std::uint64_t hash(std::uint64_t start) const {
        for (const std::uint64_t word :
             {size, static_cast<std::uint64_t>(modified), identity, static_cast<std::uint64_t>(changed)})
            start = std::rotl((start ^ word) * 0x9E3779B97F4A7C15, 29);
        return start;
    }
};

/// Tells one file from another, however their paths are spelt.
struct FileId {
    std::uint64_t device = 0;
    std::uint64_t index = 0;
    /// The upper half of an index of 128 bits, as ReFS has.
    std::uint64_t highIndex = 0;

    auto operator<=>(const FileId&) const = default;
    /// Some network drives give every file an index of all zeros or all ones.
    bool isMeaningful() const {
        const auto isBlank = [](std::uint64_t half) { return half == 0 || half == UINT64_MAX; };
        return !isBlank(index) || !isBlank(highIndex);
    }
};

enum class FileKind { File, Folder, Other };

struct FileStatus {
    FileKind kind;
    FileStamp stamp;
    FileId id;
};

struct FolderItem {
    std::string name;
    /// Also for a link to a folder.
    bool isFolder = false;
    /// A symbolic link, or a junction.
    bool isLink = false;
    /// By the attribute that Windows has.
    bool isHidden = false;
};

/// An open regular file. Reads and writes are positional and safe from many threads.
/// While it is open, other programs may still rename, replace or delete it.
class File {
public:
    /// A Temporary file is a new one that goes when it is closed, or when the process dies.
    enum class Mode { Read, CreateNew, OpenOrCreate, Temporary };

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
    /// Takes what permissionsOf() gave, as far as the drive and the user's rights allow.
    void setPermissions(const std::string& permissions);

private:
    Path path_;
    std::intptr_t handle_;
};

/// The status of the path's target; nothing when that does not exist.
std::optional<FileStatus> statusOf(const Path& path);
inline std::optional<FileStamp> stampOf(const Path& path) {
    const auto status = statusOf(path);
    return status ? std::optional(status->stamp) : std::nullopt;
}
/// The owner and access rights, as text. Empty when they cannot be read.
std::string permissionsOf(const Path& path);
bool isLink(const Path& path);
/// The link's stored target, from which an equal link can be made.
Path linkTextOf(const Path& link);
/// False where the drive or the user's rights allow no links.
bool tryMakingLink(const Path& link, const Path& text);
/// In no order. An empty path is the current folder.
std::vector<FolderItem> listFolder(const Path& folder);
/// Returns false when it was there already.
bool makeFolder(const Path& folder);
/// Does nothing when there is no such file.
void removeFile(const Path& path);
Path temporaryFolder();
bool isWritable(const Path& path);
/// Replaces `to` in one step.
void renameFile(const Path& from, const Path& to);
/// Makes renames in the folder durable, where the system needs and allows it.
void flushFolder(const Path& folder);
Path absolutePath(const Path& path);
/// Absolute, without "." and ".." or a separator at the end. Does not look at the disk.
Path tidyPath(const Path& path);
/// The file that `path` leads to through links, whether or not it exists yet. Its name is spelt as on disk.
Path followLinks(const Path& path);
/// Like followLinks(), but also resolves every folder on the way, so that one location has one path.
Path realPath(const Path& path);
/// Whether names that differ only in letter case are usually one name.
bool namesIgnoreCase();

/// UTF-8 arguments and console, and as many open files as the system allows. Returns the arguments after the first.
std::vector<std::string> startProgram(int argc, char** argv);
bool stderrIsTerminal();
/// Calls `handler` on Ctrl+C or a request to terminate. It must only set atomic flags.
void onInterrupt(void (*handler)());

} // namespace tessera::os
