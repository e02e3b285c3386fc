#include "core/io/error.h"
#include "core/io/limits.h"
#include "core/io/responsiveness.h"
#include "core/io/system/system.h"

#include <dirent.h>
#include <fcntl.h>
#include <sched.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>
#include <memory>
#include <sstream>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace tessera::os {
namespace {

[[noreturn]] void failOn(const Path& path, std::string_view action, int code = errno) {
    Error error(ErrorKind::Io, fmt::format("cannot {}: {}", action, std::generic_category().message(code)));
    error.file = toUtf8(path);
    throw error;
}

FileStamp stampFrom(const struct stat& status) {
    const auto nanoseconds = [](const timespec& time) { return time.tv_sec * 1'000'000'000 + time.tv_nsec; };
    return {static_cast<std::uint64_t>(status.st_size), nanoseconds(status.st_mtim), status.st_ino,
            nanoseconds(status.st_ctim)};
}

int descriptor(std::intptr_t handle) {
    return static_cast<int>(handle);
}

void (*interruptHandler)() = nullptr;

} // namespace

File::File(const Path& path, Mode mode) : path_(path) {
    // O_NONBLOCK keeps a named pipe from hanging the open; it means nothing for a regular file.
    const int flags = mode == Mode::Read           ? O_RDONLY
                      : mode == Mode::OpenOrCreate ? O_RDWR | O_CREAT | O_NOFOLLOW
                                                   : O_RDWR | O_CREAT | O_EXCL;
    handle_ = ::open(path.c_str(), flags | O_CLOEXEC | O_NONBLOCK, mode == Mode::Temporary ? 0600 : 0666);
    if (handle_ < 0)
        failOn(path, mode == Mode::Read ? "open" : "create");
    if (mode == Mode::Temporary)
        ::unlink(path.c_str());
    struct stat status {};
    if (mode != Mode::CreateNew && ::fstat(descriptor(handle_), &status) == 0 && !S_ISREG(status.st_mode)) {
        ::close(descriptor(handle_));
        inFile(toUtf8(path), [&] {
            fail(ErrorKind::Io, "is {}, not a file", S_ISDIR(status.st_mode) ? "a folder" : "a device or pipe");
        });
    }
}

File::~File() {
    ::close(descriptor(handle_));
}

std::size_t File::readAt(std::uint64_t offset, ByteSpan into) const {
    std::size_t done = 0;
    while (done < into.size()) {
        const ssize_t got =
            ::pread(descriptor(handle_), &into[done], into.size() - done, static_cast<off_t>(offset + done));
        if (got == 0)
            break;
        if (got > 0)
            done += static_cast<std::size_t>(got);
        else if (errno != EINTR)
            failOn(path_, "read");
    }
    return done;
}

void File::writeAt(std::uint64_t offset, ByteView bytes) {
    for (std::size_t done = 0; done < bytes.size();) {
        const ssize_t put =
            ::pwrite(descriptor(handle_), &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
        if (put >= 0)
            done += static_cast<std::size_t>(put);
        else if (errno != EINTR)
            failOn(path_, "write");
    }
}

void File::startFlush() {
#ifdef __linux__
    ::sync_file_range(descriptor(handle_), 0, 0, SYNC_FILE_RANGE_WRITE);
#endif
}

void File::flush() {
    if (::fsync(descriptor(handle_)) != 0)
        failOn(path_, "flush to disk");
}

FileStamp File::stamp() const {
    struct stat status {};
    if (::fstat(descriptor(handle_), &status) != 0)
        failOn(path_, "inspect");
    return stampFrom(status);
}

bool File::tryLock() {
    // A file system without locks must not make saving impossible.
    return ::flock(descriptor(handle_), LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

void File::setPermissions(const std::string& permissions) {
    uid_t owner = 0;
    gid_t group = 0;
    mode_t mode = 0;
    std::istringstream text(permissions);
    text >> owner >> group >> mode;
    if (text.fail())
        return;
    // Only root may give a file away, but anyone may keep a group they belong to. FAT drives refuse all three.
    if (::fchown(descriptor(handle_), owner, group) != 0)
        std::ignore = ::fchown(descriptor(handle_), static_cast<uid_t>(-1), group);
    ::fchmod(descriptor(handle_), mode);
}

std::string permissionsOf(const Path& path) {
    struct stat status {};
    return ::stat(path.c_str(), &status) == 0
               ? fmt::format("{} {} {}", status.st_uid, status.st_gid, status.st_mode & 07777)
               : "";
}

Path linkTextOf(const Path& link) {
    return std::filesystem::read_symlink(link);
}

bool tryMakingLink(const Path& link, const Path& text) {
    return ::symlink(text.c_str(), link.c_str()) == 0;
}

std::optional<FileStatus> statusOf(const Path& path) {
    struct stat status {};
    if (::stat(path.c_str(), &status) != 0)
        return std::nullopt;
    return FileStatus{S_ISREG(status.st_mode)   ? FileKind::File
                      : S_ISDIR(status.st_mode) ? FileKind::Folder
                                                : FileKind::Other,
                      stampFrom(status),
                      {status.st_dev, status.st_ino}};
}

bool isLink(const Path& path) {
    struct stat status {};
    return ::lstat(path.c_str(), &status) == 0 && S_ISLNK(status.st_mode);
}

std::vector<FolderItem> listFolder(const Path& folder) {
    const std::unique_ptr<DIR, int (*)(DIR*)> listing(::opendir(folder.empty() ? "." : folder.c_str()), ::closedir);
    if (!listing)
        failOn(folder, "list the folder");
    std::vector<FolderItem> items;
    for (errno = 0; const dirent* found = ::readdir(listing.get()); errno = 0) {
        FolderItem item{found->d_name, found->d_type == DT_DIR};
        if (found->d_type == DT_LNK || found->d_type == DT_UNKNOWN) {
            const auto status = statusOf(folder / item.name);
            item.isFolder = status && status->kind == FileKind::Folder;
            item.isLink = isLink(folder / item.name);
        }
        if (item.name != "." && item.name != "..")
            items.push_back(std::move(item));
    }
    if (errno != 0)
        failOn(folder, "list the folder");
    return items;
}

bool makeFolder(const Path& folder) {
    if (::mkdir(folder.c_str(), 0777) == 0)
        return true;
    const int code = errno;
    if (const auto status = statusOf(folder); !status || status->kind != FileKind::Folder)
        failOn(folder, "make the folder", code);
    return false;
}

void removeFile(const Path& path) {
    if (::unlink(path.c_str()) != 0 && errno != ENOENT)
        failOn(path, "remove");
}

Path temporaryFolder() {
    // /tmp is often memory, which is what a temporary file is meant to spare.
    const char* chosen = std::getenv("TMPDIR");
    return chosen && *chosen ? chosen : isWritable("/var/tmp") ? "/var/tmp" : "/tmp";
}

bool isWritable(const Path& path) {
    return ::faccessat(AT_FDCWD, path.c_str(), W_OK, AT_EACCESS) == 0;
}

void renameFile(const Path& from, const Path& to) {
    if (::rename(from.c_str(), to.c_str()) != 0)
        failOn(to, "replace");
}

void flushFolder(const Path& folder) {
    if (const int handle = ::open(folder.c_str(), O_RDONLY | O_CLOEXEC); handle >= 0) {
        ::fsync(handle);
        ::close(handle);
    }
}

Path absolutePath(const Path& path) {
    return std::filesystem::absolute(path.empty() ? "." : path);
}

Path tidyPath(const Path& path) {
    const Path tidy = absolutePath(path).lexically_normal();
    return tidy.has_filename() ? tidy : tidy.parent_path();
}

Path followLinks(const Path& path) {
    Path target = absolutePath(path);
    std::error_code ignored;
    for (int links = 0; std::filesystem::is_symlink(target, ignored); ++links) {
        if (links == limits::folderDepth)
            failOn(path, "open", ELOOP);
        target = target.parent_path() / std::filesystem::read_symlink(target);
    }
    const Path plain = std::filesystem::weakly_canonical(target, ignored);
    return plain.empty() ? target : plain;
}

Path realPath(const Path& path) {
    try {
        return tidyPath(followLinks(path));
    } catch (const Error&) {
        // Links that go round in a circle lead nowhere else.
        return tidyPath(path);
    }
}

bool namesIgnoreCase() {
    return false;
}

std::vector<std::string> startProgram(int argc, char** argv) {
    if (rlimit files{}; ::getrlimit(RLIMIT_NOFILE, &files) == 0) {
        files.rlim_cur = std::min<rlim_t>(files.rlim_max, 65536);
        ::setrlimit(RLIMIT_NOFILE, &files);
    }
#ifdef __GLIBC__
    // Else glibc hands each tile or band back at once, and faulting it in again takes longer than filling it.
    ::mallopt(M_MMAP_THRESHOLD, 32 << 20);
    ::mallopt(M_TRIM_THRESHOLD, 48 << 20);
#endif
    // A quota then gives a write error, which is cleaned up after, and not a dead process.
    std::signal(SIGXFSZ, SIG_IGN);
    return {argv + 1, argv + argc};
}

void lowerThreadPriority() {
#ifdef __linux__
    // On Linux, niceness belongs to the thread.
    thread_local const int niceness = ::nice(8);
    std::ignore = niceness;
    // Else a worker that is woken in the middle of a frame takes the processor from the thread that woke it.
    const sched_param none{};
    ::sched_setscheduler(0, SCHED_BATCH, &none);
#endif
}

bool isDragHovering() {
    return false;
}

void shareOneHeap() {
#ifdef __GLIBC__
    ::mallopt(M_ARENA_MAX, 1);
#endif
}

bool stderrIsTerminal() {
    return ::isatty(STDERR_FILENO) != 0;
}

void onInterrupt(void (*handler)()) {
    interruptHandler = handler;
    for (const int signal : {SIGINT, SIGTERM})
        std::signal(signal, [](int) { interruptHandler(); });
}

} // namespace tessera::os
