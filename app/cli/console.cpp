#include "app/cli/console.h"

#include "core/rules/judging.h"

#include <cstdio>

namespace tessera::cli {
namespace {

constexpr int barWidth = 40;
bool isQuiet = false;
// Guards both streams, barIsShown and ProgressBar::finished_.
std::mutex consoleMutex;
bool barIsShown = false;

void eraseBar() {
    if (barIsShown)
        std::fprintf(stderr, "\r%*s\r", barWidth + 8, "");
    barIsShown = false;
}

void writeLine(std::FILE* stream, const std::string& line) {
    const std::lock_guard lock(consoleMutex);
    eraseBar();
    if (stream == stderr)
        std::fflush(stdout);
    std::fputs((line + "\n").c_str(), stream);
}

std::string wordsFor(const Remedy& remedy) {
    if (remedy.kind == Remedy::Kind::NameImage)
        return "name it with --image";
    if (remedy.values.empty())
        return "use --" + remedy.key;
    std::string words = "choose";
    for (std::size_t i = 0; i < remedy.values.size(); ++i)
        words += fmt::format("{} --{} {}{}", i > 0 ? " or" : "", remedy.key, remedy.values[i],
                             i < remedy.outcomes.size() ? " (" + remedy.outcomes[i] + ")" : "");
    return words;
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

void warn(std::string_view line) {
    note(fmt::format("warning: {}", line));
}

void warnOf(const Problems& warnings) {
    std::ranges::for_each(linesOf(warnings, wordsFor), warn);
}

void warnOfEachInItsFile(const Problems& problems) {
    for (const Problem& problem : problems)
        warn(fmt::format("{}{}: {}", problem.file, problem.line != 0 ? fmt::format(":{}", problem.line) : "",
                         problem.message));
}

void report(const Error& error) {
    std::string line = describe(error);
    for (const Remedy& remedy : error.remedies)
        line += (&remedy == &error.remedies.front() ? "; " : ", or ") + wordsFor(remedy);
    if (error.kind == ErrorKind::Exists)
        line += "; use --force to overwrite";
    if (!error.questions.empty() && error.questions.front().kind == Question::Kind::WhichImage)
        line += "; name the image to change with --image, or save loose files with --loose MOD";
    writeLine(stderr, "tessera-cli: " + printable(line));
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
