#include "core/io/error.h"
#include "core/io/system/process.h"
#include "core/io/system/system.h"

#include <cstdlib>

#ifndef NOMINMAX
#define NOMINMAX
#endif
#include <windows.h>

namespace tessera::os {
namespace {

using Handle = std::unique_ptr<void, decltype(&CloseHandle)>;
constexpr DWORD longestPath = 32768;

/// Backslashes are plain text, but for those before a quote.
std::wstring quotedWord(const std::string& word) {
    std::string text = "\"";
    std::size_t backslashes = 0;
    for (const char letter : word) {
        if (letter == '"')
            text.append(backslashes + 1, '\\');
        backslashes = letter == '\\' ? backslashes + 1 : 0;
        text += letter;
    }
    return toPath(text.append(backslashes, '\\') + '"').native();
}

/// CreateProcess would look in the current folder first, which may be a download.
std::wstring findOnPath(const std::string& name) {
    const wchar_t* folders = _wgetenv(L"PATH");
    std::wstring file(longestPath, L'\0');
    file.resize(folders ? SearchPathW(folders, toPath(name).c_str(), L".exe", longestPath, file.data(), nullptr) : 0);
    if (file.empty())
        fail(ErrorKind::Io, "cannot run {}: it is not on the PATH", name);
    return file;
}

} // namespace

int runProgram(const std::string& name, const std::vector<std::string>& arguments,
               const std::function<void(ByteView)>& output) {
    const auto require = [&](bool worked) {
        if (!worked)
            fail(ErrorKind::Io, "cannot run {}: Windows error {}", name, GetLastError());
    };
    const std::wstring program = findOnPath(name);
    std::wstring line = L'"' + program + L'"';
    for (const std::string& argument : arguments)
        line += L' ' + quotedWord(argument);

    SECURITY_ATTRIBUTES inherited{sizeof inherited, nullptr, TRUE};
    HANDLE readEnd = nullptr;
    HANDLE writeEnd = nullptr;
    require(CreatePipe(&readEnd, &writeEnd, &inherited, 1 << 16));
    const Handle reading(readEnd, CloseHandle);
    Handle writing(writeEnd, CloseHandle);
    SetHandleInformation(readEnd, HANDLE_FLAG_INHERIT, 0);
    const Handle nothing(
        CreateFileW(L"NUL", GENERIC_READ, FILE_SHARE_READ | FILE_SHARE_WRITE, &inherited, OPEN_EXISTING, 0, nullptr),
        CloseHandle);

    STARTUPINFOW start{sizeof start};
    start.dwFlags = STARTF_USESTDHANDLES;
    start.hStdInput = nothing.get();
    start.hStdOutput = writeEnd;
    start.hStdError = GetStdHandle(STD_ERROR_HANDLE);
    PROCESS_INFORMATION child{};
    require(CreateProcessW(program.c_str(), line.data(), nullptr, nullptr, TRUE, 0, nullptr, nullptr, &start, &child));
    const Handle process(child.hProcess, CloseHandle);
    CloseHandle(child.hThread);
    writing.reset();

    Bytes chunk(1 << 16);
    for (DWORD got = 0; ReadFile(readEnd, chunk.data(), static_cast<DWORD>(chunk.size()), &got, nullptr);)
        output(ByteView(chunk).first(got));
    require(GetLastError() == ERROR_BROKEN_PIPE);
    DWORD code = 0;
    require(WaitForSingleObject(process.get(), INFINITE) == WAIT_OBJECT_0 && GetExitCodeProcess(process.get(), &code));
    return static_cast<int>(code);
}

Path ownProgram() {
    std::wstring file(longestPath, L'\0');
    file.resize(GetModuleFileNameW(nullptr, file.data(), longestPath));
    return file;
}

} // namespace tessera::os
