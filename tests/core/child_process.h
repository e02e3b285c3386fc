#pragma once

#include "core/io/files/save_journal.h"
#include "tests/core/support.h"

#ifndef _WIN32
#include <sys/wait.h>
#include <unistd.h>
#endif

namespace tessera::test {

#ifndef _WIN32
/// Returns the exit code of a process that runs `work`.
inline int inChildProcess(const std::function<bool()>& work) {
    const pid_t child = fork();
    if (child == 0) {
        // A child that hangs is ended, and so fails its test.
        alarm(300);
        bool passed = false;
        failureOf([&] { passed = work(); });
        _exit(passed ? 0 : 1);
    }
    int status = 0;
    waitpid(child, &status, 0);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

inline bool diesAtStep(int step, const std::function<void()>& work) {
    return inChildProcess([&] {
               saveStepHook = [left = step](std::string_view) mutable {
                   if (left-- == 0)
                       _exit(9);
               };
               work();
               return true;
           }) == 9;
}
#endif

} // namespace tessera::test
