#include "core/io/error.h"
#include "core/io/system/process.h"
#include "core/io/system/system.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>

namespace tessera::os {

int runProgram(const std::string& name, const std::vector<std::string>& arguments,
               const std::function<void(ByteView)>& output) {
    const auto failToRun = [&](int code) {
        fail(ErrorKind::Io, "cannot run {}: {}", name, std::generic_category().message(code));
    };
    std::vector<char*> words{const_cast<char*>(name.c_str())};
    for (const std::string& argument : arguments)
        words.push_back(const_cast<char*>(argument.c_str()));
    words.push_back(nullptr);

    std::array<int, 2> ends{};
    if (::pipe2(ends.data(), O_CLOEXEC) != 0)
        failToRun(errno);
    posix_spawn_file_actions_t actions;
    ::posix_spawn_file_actions_init(&actions);
    ::posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    ::posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    pid_t child = 0;
    const int refusal = ::posix_spawnp(&child, name.c_str(), &actions, nullptr, words.data(), environ);
    ::posix_spawn_file_actions_destroy(&actions);
    ::close(ends[1]);
    if (refusal != 0) {
        ::close(ends[0]);
        failToRun(refusal);
    }

    // Closing the pipe first ends a child that still has something to say.
    const auto finish = [&] {
        ::close(ends[0]);
        int status = 0;
        while (::waitpid(child, &status, 0) < 0)
            if (errno != EINTR)
                return -1;
        return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
    };
    try {
        Bytes chunk(1 << 16);
        while (const ssize_t got = ::read(ends[0], chunk.data(), chunk.size())) {
            if (got > 0)
                output(ByteView(chunk).first(static_cast<std::size_t>(got)));
            else if (errno != EINTR)
                failToRun(errno);
        }
    } catch (...) {
        finish();
        throw;
    }
    return finish();
}

Path ownProgram() {
    return followLinks("/proc/self/exe");
}

} // namespace tessera::os
