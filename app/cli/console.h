#pragma once

#include "core/io/error.h"
#include "core/io/problem.h"
#include "core/io/progress.h"
#include "core/io/streams/json.h"

#include <condition_variable>
#include <thread>

/// All output goes through here, so that no name can steer the terminal.
namespace tessera::cli {

void setQuiet(bool quiet);

/// One line of results, on stdout.
void print(std::string_view line);
void printJson(const Json& json);
/// On stderr, unless quiet.
void note(std::string_view line);
void warn(std::string_view line);
void warnOf(const Problems& warnings);
void warnOfEachInItsFile(const Problems& problems);
/// On stderr, with a hint at the flag that would help.
void report(const Error& error);

/// "1 entry", "2 entries".
std::string counted(std::size_t count, std::string_view one, std::string_view many);

/// Draws a bar on a terminal for as long as it lives, once the work has taken a moment.
class ProgressBar {
public:
    explicit ProgressBar(const Progress& progress);
    ~ProgressBar();

private:
    std::condition_variable wake_;
    bool finished_ = false;
    std::thread thread_;
};

} // namespace tessera::cli
