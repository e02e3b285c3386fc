// Another Windows program beside tessera-cli, for test_windows.py. It runs COMMAND and returns its exit code.
//   neighbour hold FILE COMMAND         keeps FILE open as a viewer does, which forbids replacing it
//   neighbour hold-briefly FILE COMMAND lets go soon after a new file appears in the current folder, as a scanner does
//   neighbour console PAGE COMMAND      gives the console that code page, and writes the one left after to page.txt
#include <stdio.h>
#include <windows.h>

int wmain(int count, wchar_t** words) {
    enum { Broken = 99, TimeForARename = 200 };
    if (count != 4)
        return Broken;
    const BOOL isConsole = wcscmp(words[1], L"console") == 0;
    HANDLE held = NULL;
    if (!isConsole)
        held = CreateFileW(words[2], GENERIC_READ, FILE_SHARE_READ, NULL, OPEN_EXISTING, 0, NULL);
    if (isConsole ? !SetConsoleOutputCP(_wtoi(words[2])) : held == INVALID_HANDLE_VALUE)
        return Broken;

    STARTUPINFOW startup = {.cb = sizeof startup};
    PROCESS_INFORMATION child;
    if (!CreateProcessW(NULL, words[3], NULL, NULL, TRUE, 0, NULL, NULL, &startup, &child))
        return Broken;
    if (wcscmp(words[1], L"hold-briefly") == 0) {
        WIN32_FIND_DATAW item;
        while (FindFirstFileW(L"*.tessera-*", &item) == INVALID_HANDLE_VALUE)
            if (WaitForSingleObject(child.hProcess, 5) != WAIT_TIMEOUT)
                return Broken;
        Sleep(TimeForARename);
        CloseHandle(held);
    }
    DWORD code = Broken;
    WaitForSingleObject(child.hProcess, INFINITE);
    GetExitCodeProcess(child.hProcess, &code);
    if (isConsole) {
        FILE* result = fopen("page.txt", "w");
        fprintf(result, "%u", GetConsoleOutputCP());
        fclose(result);
    }
    return (int)code;
}
