#include "app/cli/console.h"

#include <cstdio>

namespace tessera::cli {
namespace {

constexpr int barWidth = 40;
bool isQuiet = false;
// Guards both streams, barIsShown and ProgressBar::finished_.
std::mutex consoleMutex;
bool barIsShown = false;

void eraseBar() {
    if (std::exchange(barIsShown, false))
        std::fprintf(stderr, "\r%*s\r", barWidth + 8, "");
}

void writeLine(std::FILE* stream, const std::string& line) {
    const std::lock_guard lock(consoleMutex);
    eraseBar();
    if (stream == stderr)
        std::fflush(stdout);
    std::fputs((line + "\n").c_str(), stream);
}

} // namespace

void setQuiet(bool quiet) {
    isQuiet = quiet;
}

void print(std::string_view line) {
    writeLine(stdout, printable(line));
}

void printJson(const Json& json) {
    writeLine(stdout, jsonText(json));
}

void note(std::string_view line) {
    if (!isQuiet)
        writeLine(stderr, printable(line));
}

void report(const Error& error) {
    const char* hint = error.kind == ErrorKind::Exists             ? "; use --force to overwrite"
                       : error.kind == ErrorKind::CompanionMissing ? "; name it with --image"
                                                                   : "";
    writeLine(stderr, "tessera-cli: " + printable(describe(error)) + hint);
}

std::string counted(std::size_t count, std::string_view one, std::string_view many) {
    return fmt::format("{} {}", count, count == 1 ? one : many);
}

ProgressBar::ProgressBar(const Progress& progress) {
    if (isQuiet || !os::stderrIsTerminal())
        return;
    thread_ = std::thread([this, &progress] {
        std::unique_lock lock(consoleMutex);
        while (!wake_.wait_for(lock, std::chrono::milliseconds(200), [this] { return finished_; })) {
            const double fraction = progress.fraction();
            if (fraction < 0) {
                eraseBar();
                continue;
            }
            std::fputs(fmt::format("\r[{:#<{}}{:<{}}] {:3.0f}%", "", int(fraction * barWidth), "",
                                   barWidth - int(fraction * barWidth), 100 * fraction)
                           .c_str(),
                       stderr);
            barIsShown = true;
        }
        eraseBar();
    });
}

ProgressBar::~ProgressBar() {
    if (!thread_.joinable())
        return;
    {
        const std::lock_guard lock(consoleMutex);
        finished_ = true;
    }
    wake_.notify_one();
    thread_.join();
}

} // namespace tessera::cli
