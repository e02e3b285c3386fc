#include "core/io/error.h"
#include "core/io/responsiveness.h"
#include "core/io/system.h"

#ifndef NOMINMAX
#define NOMINMAX
#endif
#include <windows.h>
// These need windows.h first.
#include <aclapi.h>
#include <io.h>
#include <shellapi.h>

#include <algorithm>
#include <array>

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

/// The form that passes MAX_PATH even where long paths are not switched on.
std::wstring longForm(const Path& path) {
    std::wstring text = std::filesystem::absolute(path).make_preferred().native();
    if (text.size() < 240 || text.starts_with(LR"(\\?\)"))
        return text;
    return text.starts_with(LR"(\\)") ? LR"(\\?\UNC)" + text.substr(1) : LR"(\\?\)" + text;
}

HANDLE native(std::intptr_t handle) {
    return reinterpret_cast<HANDLE>(handle);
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

std::optional<FileStamp> stampFrom(HANDLE handle) {
    BY_HANDLE_FILE_INFORMATION info{};
    if (!GetFileInformationByHandle(handle, &info))
        return std::nullopt;
    const auto join = [](DWORD high, DWORD low) { return std::uint64_t{high} << 32 | low; };
    // No identity: on FAT drives the file index changes with every rename.
    return FileStamp{
        join(info.nFileSizeHigh, info.nFileSizeLow),
        static_cast<std::int64_t>(join(info.ftLastWriteTime.dwHighDateTime, info.ftLastWriteTime.dwLowDateTime))};
}

void (*interruptHandler)() = nullptr;

BOOL WINAPI handleConsoleEvent(DWORD) {
    interruptHandler();
    return TRUE;
}

} // namespace

File::File(const Path& path, Mode mode) : path_(path) {
    const DWORD access = mode == Mode::Read ? GENERIC_READ : GENERIC_READ | GENERIC_WRITE;
    const DWORD creation = mode == Mode::Read ? OPEN_EXISTING : mode == Mode::CreateNew ? CREATE_NEW : OPEN_ALWAYS;
    HANDLE handle =
        CreateFileW(longForm(path).c_str(), access, shareAll, nullptr, creation, FILE_ATTRIBUTE_NORMAL, nullptr);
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
    const auto stamp = stampFrom(native(handle_));
    if (!stamp)
        failOn(path_, "inspect");
    return *stamp;
}

bool File::tryLock() {
    // Windows locks keep readers out too, so lock a byte that no file reaches.
    OVERLAPPED position = at(1ULL << 62);
    return LockFileEx(native(handle_), LOCKFILE_EXCLUSIVE_LOCK | LOCKFILE_FAIL_IMMEDIATELY, 0, 1, 0, &position) ||
           GetLastError() != ERROR_LOCK_VIOLATION;
}

void File::copyPermissionsFrom(const Path& original) {
    PACL rights = nullptr;
    PSECURITY_DESCRIPTOR descriptor = nullptr;
    if (GetNamedSecurityInfoW(longForm(original).c_str(), SE_FILE_OBJECT, DACL_SECURITY_INFORMATION, nullptr, nullptr,
                              &rights, nullptr, &descriptor) != ERROR_SUCCESS)
        return;
    SetFileSecurityW(longForm(path_).c_str(), DACL_SECURITY_INFORMATION, descriptor);
    LocalFree(descriptor);
}

std::optional<FileStamp> stampOf(const Path& path) {
    HANDLE handle = openForInspection(path);
    if (handle == INVALID_HANDLE_VALUE)
        return std::nullopt;
    const auto stamp = stampFrom(handle);
    CloseHandle(handle);
    return stamp;
}

bool isWritable(const Path& path) {
    return (GetFileAttributesW(longForm(path).c_str()) & FILE_ATTRIBUTE_READONLY) == 0;
}

void renameFile(const Path& from, const Path& to) {
    if (!MoveFileExW(longForm(from).c_str(), longForm(to).c_str(), MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH))
        failOn(to, "replace");
}

void flushFolder(const Path&) {}

Path followLinks(const Path& path) {
    Path plain = std::filesystem::absolute(path).lexically_normal();
    const DWORD attributes = GetFileAttributesW(longForm(plain).c_str());
    if (attributes == INVALID_FILE_ATTRIBUTES || (attributes & FILE_ATTRIBUTE_REPARSE_POINT) == 0)
        return plain;
    HANDLE handle = openForInspection(plain);
    if (handle == INVALID_HANDLE_VALUE)
        return plain;
    std::wstring target(32768, L'\0');
    target.resize(GetFinalPathNameByHandleW(handle, target.data(), static_cast<DWORD>(target.size()), 0));
    CloseHandle(handle);
    if (target.starts_with(LR"(\\?\UNC)"))
        return LR"(\)" + target.substr(7);
    return target.empty() ? plain : Path(target.substr(4));
}

std::vector<std::string> startProgram(int, char**) {
    SetConsoleOutputCP(CP_UTF8);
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
