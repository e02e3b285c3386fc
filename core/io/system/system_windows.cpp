#include "core/io/error.h"
#include "core/io/responsiveness.h"
#include "core/io/system/system.h"

#include <cstdio>
#include <cstdlib>

#ifndef NOMINMAX
#define NOMINMAX
#endif
#include <windows.h>
// These need windows.h first.
#include <aclapi.h>
#include <io.h>
#include <sddl.h>
#include <shellapi.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <cstring>

namespace tessera::os {
namespace {

constexpr DWORD shareAll = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
constexpr std::size_t largestTransfer = 1U << 26;

[[noreturn]] void failOn(const Path& path, std::string_view action) {
    const DWORD code = GetLastError();
    std::array<wchar_t, 512> words{};
    FormatMessageW(FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS, nullptr, code, 0, words.data(),
                   static_cast<DWORD>(words.size()), nullptr);
    std::string cause = toUtf8(Path(words.data()));
    cause.erase(cause.find_last_not_of(". \r\n") + 1);
    Error error(ErrorKind::Io, fmt::format("cannot {}: {}", action, cause));
    error.file = toUtf8(path);
    throw error;
}

/// Without the prefix that switches Windows' own parsing off, where the path can do without it.
std::wstring plainForm(std::wstring text) {
    std::ranges::replace(text, L'/', L'\\');
    if (text.starts_with(LR"(\\?\UNC\)"))
        return LR"(\)" + text.substr(7);
    return text.starts_with(LR"(\\?\)") && text.size() > 5 && text[5] == L':' ? text.substr(4) : text;
}

std::wstring fullForm(const Path& path) {
    const std::wstring plain = path.empty() ? L"." : plainForm(path.native());
    std::wstring full(GetFullPathNameW(plain.c_str(), 0, nullptr, nullptr), L'\0');
    full.resize(std::min<std::size_t>(
        full.size(), GetFullPathNameW(plain.c_str(), static_cast<DWORD>(full.size()), full.data(), nullptr)));
    return full.empty() ? plain : full;
}

/// The form that passes MAX_PATH even where long paths are not switched on.
std::wstring longForm(const Path& path) {
    std::wstring text = fullForm(path);
    if (text.size() < 240 || text.starts_with(LR"(\\?\)"))
        return text;
    return text.starts_with(LR"(\\)") ? LR"(\\?\UNC)" + text.substr(1) : LR"(\\?\)" + text;
}

/// Cloud placeholders are reparse points too, but lead nowhere else.
bool isLinkItem(const WIN32_FIND_DATAW& item) {
    return (item.dwFileAttributes & FILE_ATTRIBUTE_REPARSE_POINT) != 0 && IsReparseTagNameSurrogate(item.dwReserved0);
}

/// What its folder says of a file. Nothing for a root.
std::optional<WIN32_FIND_DATAW> itemAt(const Path& path) {
    const std::wstring name = path.filename().native();
    if (name.empty() || name.find_first_of(L"*?:") != std::wstring::npos)
        return std::nullopt;
    WIN32_FIND_DATAW item{};
    HANDLE search = FindFirstFileW(longForm(path).c_str(), &item);
    if (search == INVALID_HANDLE_VALUE)
        return std::nullopt;
    FindClose(search);
    return item;
}

Path withFoldersAsOnDisk(const Path& path) {
    const auto item = itemAt(path);
    return item ? withFoldersAsOnDisk(path.parent_path()) / item->cFileName : path;
}

HANDLE native(std::intptr_t handle) {
    return std::bit_cast<HANDLE>(handle);
}

HANDLE openForInspection(const Path& path) {
    return CreateFileW(longForm(path).c_str(), 0, shareAll, nullptr, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS,
                       nullptr);
}

OVERLAPPED at(std::uint64_t offset) {
    OVERLAPPED position{};
    position.Offset = static_cast<DWORD>(offset);
    position.OffsetHigh = static_cast<DWORD>(offset >> 32);
    return position;
}

std::optional<FileStatus> statusFrom(HANDLE handle) {
    BY_HANDLE_FILE_INFORMATION info{};
    if (!GetFileInformationByHandle(handle, &info))
        return std::nullopt;
    const auto join = [](DWORD high, DWORD low) { return std::uint64_t{high} << 32 | low; };
    // It stays zero on a file system that keeps no time of change.
    FILE_BASIC_INFO times{};
    GetFileInformationByHandleEx(handle, FileBasicInfo, &times, sizeof times);
    // The stamp has no identity: on FAT drives the file index changes with every rename.
    return FileStatus{
        (info.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0 ? FileKind::Folder : FileKind::File,
        {join(info.nFileSizeHigh, info.nFileSizeLow),
         static_cast<std::int64_t>(join(info.ftLastWriteTime.dwHighDateTime, info.ftLastWriteTime.dwLowDateTime)), 0,
         times.ChangeTime.QuadPart},
        {info.dwVolumeSerialNumber, join(info.nFileIndexHigh, info.nFileIndexLow)}};
}

std::optional<Path> finalPathOf(const Path& path) {
    HANDLE handle = openForInspection(path);
    if (handle == INVALID_HANDLE_VALUE)
        return std::nullopt;
    std::wstring target(32768, L'\0');
    target.resize(GetFinalPathNameByHandleW(handle, target.data(), static_cast<DWORD>(target.size()), 0));
    CloseHandle(handle);
    return target.empty() ? std::nullopt : std::optional(Path(plainForm(target)));
}

UINT consoleCodePage = 0;

void (*interruptHandler)() = nullptr;

BOOL WINAPI handleConsoleEvent(DWORD) {
    // A second interrupt ends the program without its exit handlers.
    static std::atomic<bool> wasInterrupted{false};
    const bool isSecond = wasInterrupted.exchange(true);
    if (isSecond)
        SetConsoleOutputCP(consoleCodePage);
    interruptHandler();
    return TRUE;
}

} // namespace

File::File(const Path& path, Mode mode) : path_(path) {
    const DWORD access = mode == Mode::Read ? GENERIC_READ : GENERIC_READ | GENERIC_WRITE;
    const DWORD creation = mode == Mode::Read ? OPEN_EXISTING : mode == Mode::OpenOrCreate ? OPEN_ALWAYS : CREATE_NEW;
    const DWORD flags = mode == Mode::Temporary ? FILE_FLAG_DELETE_ON_CLOSE : FILE_ATTRIBUTE_NORMAL;
    HANDLE handle = CreateFileW(longForm(path).c_str(), access, shareAll, nullptr, creation, flags, nullptr);
    if (handle == INVALID_HANDLE_VALUE)
        failOn(path, mode == Mode::Read ? "open" : "create");
    handle_ = reinterpret_cast<std::intptr_t>(handle);
}

File::~File() {
    CloseHandle(native(handle_));
}

std::size_t File::readAt(std::uint64_t offset, ByteSpan into) const {
    std::size_t done = 0;
    while (done < into.size()) {
        OVERLAPPED position = at(offset + done);
        DWORD got = 0;
        const auto wanted = static_cast<DWORD>(std::min(into.size() - done, largestTransfer));
        if (!ReadFile(native(handle_), &into[done], wanted, &got, &position) && GetLastError() != ERROR_HANDLE_EOF)
            failOn(path_, "read");
        if (got == 0)
            break;
        done += got;
    }
    return done;
}

void File::writeAt(std::uint64_t offset, ByteView bytes) {
    for (std::size_t done = 0; done < bytes.size();) {
        OVERLAPPED position = at(offset + done);
        DWORD put = 0;
        const auto wanted = static_cast<DWORD>(std::min(bytes.size() - done, largestTransfer));
        if (!WriteFile(native(handle_), &bytes[done], wanted, &put, &position))
            failOn(path_, "write");
        done += put;
    }
}

void File::startFlush() {}

void File::flush() {
    if (!FlushFileBuffers(native(handle_)))
        failOn(path_, "flush to disk");
}

FileStamp File::stamp() const {
    const auto status = statusFrom(native(handle_));
    if (!status)
        failOn(path_, "inspect");
    return status->stamp;
}

bool File::tryLock() {
    // Windows locks keep readers out too, so lock a byte that no file reaches.
    OVERLAPPED position = at(1ULL << 62);
    return LockFileEx(native(handle_), LOCKFILE_EXCLUSIVE_LOCK | LOCKFILE_FAIL_IMMEDIATELY, 0, 1, 0, &position) ||
           GetLastError() != ERROR_LOCK_VIOLATION;
}

void File::setPermissions(const std::string& permissions) {
    PSECURITY_DESCRIPTOR descriptor = nullptr;
    if (permissions.empty() || !ConvertStringSecurityDescriptorToSecurityDescriptorW(
                                   toPath(permissions).c_str(), SDDL_REVISION_1, &descriptor, nullptr))
        return;
    SetFileSecurityW(longForm(path_).c_str(), DACL_SECURITY_INFORMATION, descriptor);
    LocalFree(descriptor);
}

std::string permissionsOf(const Path& path) {
    PACL rights = nullptr;
    PSECURITY_DESCRIPTOR descriptor = nullptr;
    if (GetNamedSecurityInfoW(longForm(path).c_str(), SE_FILE_OBJECT, DACL_SECURITY_INFORMATION, nullptr, nullptr,
                              &rights, nullptr, &descriptor) != ERROR_SUCCESS)
        return {};
    wchar_t* text = nullptr;
    ConvertSecurityDescriptorToStringSecurityDescriptorW(descriptor, SDDL_REVISION_1, DACL_SECURITY_INFORMATION, &text,
                                                         nullptr);
    std::string permissions = text ? toUtf8(Path(text)) : "";
    LocalFree(text);
    LocalFree(descriptor);
    return permissions;
}

Path linkTextOf(const Path& link) {
    return followLinks(link);
}

bool tryMakingLink(const Path& link, const Path& text) {
    constexpr DWORD allowsUnprivileged = 2;
    return CreateSymbolicLinkW(longForm(link).c_str(), text.c_str(), allowsUnprivileged) != 0;
}

std::optional<FileStatus> statusOf(const Path& path) {
    HANDLE handle = path.empty() ? INVALID_HANDLE_VALUE : openForInspection(path);
    if (handle == INVALID_HANDLE_VALUE)
        return std::nullopt;
    auto status = statusFrom(handle);
    // On ReFS, only the long index tells files apart. Other file systems may not have one.
    if (FILE_ID_INFO info{}; status && GetFileInformationByHandleEx(handle, FileIdInfo, &info, sizeof info)) {
        FileId wide{status->id.device};
        std::memcpy(&wide.index, info.FileId.Identifier, sizeof wide.index);
        std::memcpy(&wide.highIndex, info.FileId.Identifier + sizeof wide.index, sizeof wide.highIndex);
        if (wide.isMeaningful())
            status->id = wide;
    }
    CloseHandle(handle);
    return status;
}

bool isLink(const Path& path) {
    const auto item = itemAt(path);
    return item && isLinkItem(*item);
}

std::vector<FolderItem> listFolder(const Path& folder) {
    std::wstring pattern = longForm(folder);
    pattern += pattern.ends_with(L'\\') ? L"*" : L"\\*";
    std::vector<FolderItem> items;
    WIN32_FIND_DATAW item{};
    HANDLE search = FindFirstFileW(pattern.c_str(), &item);
    // An empty drive has not even "." in it.
    if (search == INVALID_HANDLE_VALUE && GetLastError() == ERROR_FILE_NOT_FOUND && statusOf(absolutePath(folder)))
        return items;
    if (search == INVALID_HANDLE_VALUE)
        failOn(folder, "list the folder");
    do {
        if (std::string name = toUtf8(Path(item.cFileName)); name != "." && name != "..")
            items.push_back({std::move(name), (item.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0, isLinkItem(item),
                             (item.dwFileAttributes & FILE_ATTRIBUTE_HIDDEN) != 0});
    } while (FindNextFileW(search, &item));
    const DWORD code = GetLastError();
    FindClose(search);
    SetLastError(code);
    if (code != ERROR_NO_MORE_FILES)
        failOn(folder, "list the folder");
    return items;
}

bool makeFolder(const Path& folder) {
    if (CreateDirectoryW(longForm(folder).c_str(), nullptr))
        return true;
    const DWORD code = GetLastError();
    if (const auto status = statusOf(folder); status && status->kind == FileKind::Folder)
        return false;
    SetLastError(code);
    failOn(folder, "make the folder");
}

void removeFile(const Path& path) {
    if (!DeleteFileW(longForm(path).c_str()) && GetLastError() != ERROR_FILE_NOT_FOUND)
        failOn(path, "remove");
}

Path temporaryFolder() {
    std::wstring folder(MAX_PATH + 1, L'\0');
    folder.resize(GetTempPathW(static_cast<DWORD>(folder.size()), folder.data()));
    return folder;
}

bool isWritable(const Path& path) {
    return (GetFileAttributesW(longForm(path).c_str()) & FILE_ATTRIBUTE_READONLY) == 0;
}

void renameFile(const Path& from, const Path& to) {
    if (!MoveFileExW(longForm(from).c_str(), longForm(to).c_str(), MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH))
        failOn(to, "replace");
}

void flushFolder(const Path&) {}

Path absolutePath(const Path& path) {
    return fullForm(path);
}

Path tidyPath(const Path& path) {
    std::wstring full = fullForm(path);
    if (full.size() > 3 && full.ends_with(L'\\'))
        full.pop_back();
    return full;
}

Path followLinks(const Path& path) {
    Path plain = tidyPath(path);
    if (isLink(plain))
        plain = finalPathOf(plain).value_or(plain);
    const auto item = itemAt(plain);
    return item ? plain.parent_path() / item->cFileName : plain;
}

Path realPath(const Path& path) {
    const Path plain = tidyPath(path);
    if (const auto real = finalPathOf(plain))
        return withFoldersAsOnDisk(*real);
    const auto folder = finalPathOf(plain.parent_path());
    return folder ? withFoldersAsOnDisk(*folder) / plain.filename() : plain;
}

bool namesIgnoreCase() {
    return true;
}

std::vector<std::string> startProgram(int, char**) {
    // The code page belongs to the console, which outlives this program.
    consoleCodePage = GetConsoleOutputCP();
    SetConsoleOutputCP(CP_UTF8);
    std::atexit([] {
        std::fflush(nullptr);
        SetConsoleOutputCP(consoleCodePage);
    });
    int count = 0;
    wchar_t** wide = CommandLineToArgvW(GetCommandLineW(), &count);
    std::vector<std::string> arguments;
    for (int i = 1; i < count; ++i)
        arguments.push_back(toUtf8(Path(wide[i])));
    LocalFree(wide);
    return arguments;
}

void lowerThreadPriority() {
    SetThreadPriority(GetCurrentThread(), THREAD_PRIORITY_BELOW_NORMAL);
}

// Windows has one heap already.
bool isDragHovering() {
    return GetAsyncKeyState(VK_LBUTTON) < 0 || GetAsyncKeyState(VK_RBUTTON) < 0;
}

void shareOneHeap() {}

bool stderrIsTerminal() {
    DWORD mode = 0;
    return GetConsoleMode(GetStdHandle(STD_ERROR_HANDLE), &mode) != 0;
}

void onInterrupt(void (*handler)()) {
    interruptHandler = handler;
    SetConsoleCtrlHandler(handleConsoleEvent, TRUE);
}

} // namespace tessera::os
