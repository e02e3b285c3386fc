#include "app/cli/git_repository.h"

#include "core/io/error.h"
#include "core/io/streams/sink.h"
#include "core/io/streams/spool.h"
#include "core/io/system/process.h"

#include <algorithm>

namespace tessera::cli {
namespace {

std::vector<std::string> recordsIn(std::string_view text, char terminator) {
    std::vector<std::string> records;
    for (std::size_t end = 0; (end = text.find(terminator)) != std::string_view::npos; text.remove_prefix(end + 1))
        if (end > 0)
            records.emplace_back(text.substr(0, end));
    return records;
}

} // namespace

GitRepository::GitRepository(const Path& folder) : top_(os::absolutePath(folder)) {
    const std::vector<std::string> answer = ask({"rev-parse", "--show-toplevel"});
    if (answer.empty())
        failIn(toUtf8(os::tidyPath(folder)), ErrorKind::Refused, "git finds no working tree here");
    top_ = toPath(answer.front());
}

int GitRepository::runInto(std::vector<std::string> words, Sink& output) const {
    words.insert(words.begin(), {"-C", toUtf8(top_), "--literal-pathspecs"});
    return os::runProgram("git", words, [&](ByteView bytes) { output.write(bytes); });
}

std::string GitRepository::run(const std::vector<std::string>& words) const {
    MemorySink output;
    if (runInto(words, output) != 0)
        fail(ErrorKind::Io, "\"git {}\" failed", words.front());
    return std::string(asText(output.take()));
}

std::vector<std::string> GitRepository::ask(const std::vector<std::string>& words) const {
    MemorySink output;
    return runInto(words, output) == 0 ? recordsIn(asText(output.take()), '\n') : std::vector<std::string>();
}

std::vector<std::string> GitRepository::files(bool untracked) const {
    std::vector<std::string> words{"ls-files", "-z", "--cached"};
    if (untracked)
        words.insert(words.end(), {"--others", "--exclude-standard"});
    std::vector<std::string> paths = recordsIn(run(words), '\0');
    std::ranges::sort(paths);
    paths.erase(std::unique(paths.begin(), paths.end()), paths.end());
    return paths;
}

std::vector<std::string> GitRepository::filesIn(const std::string& commit) const {
    if (idOf(commit).empty())
        return {};
    std::vector<std::string> paths = recordsIn(run({"ls-tree", "-r", "-z", "--name-only", commit}), '\0');
    std::ranges::sort(paths);
    return paths;
}

void GitRepository::add(const std::vector<std::string>& paths) const {
    std::vector<std::string> words{"add", "--force"};
    // Older versions of git lack that flag.
    if (ask({"config", "--bool", "core.sparseCheckout"}) == std::vector<std::string>{"true"})
        words.emplace_back("--sparse");
    words.emplace_back("--");
    words.insert(words.end(), paths.begin(), paths.end());
    run(words);
}

std::map<std::string, GitRepository::Stages> GitRepository::conflicts() const {
    std::map<std::string, Stages> found;
    // Each is "MODE ID STAGE\tPATH", with stages from 1.
    for (const std::string& record : recordsIn(run({"ls-files", "-z", "--unmerged"}), '\0')) {
        const std::size_t id = record.find(' ') + 1;
        const std::size_t tab = record.find('\t');
        found[record.substr(tab + 1)].at(record.at(tab - 1) - '1') = record.substr(id, tab - 2 - id);
    }
    return found;
}

std::string GitRepository::idOf(const std::string& revision) const {
    const std::vector<std::string> answer = ask({"rev-parse", "--quiet", "--verify", revision});
    return answer.empty() ? "" : answer.front();
}

std::vector<std::string> GitRepository::idsOfContent(const Path& file, const std::string& path) const {
    std::vector<std::string> ids;
    for (const std::string& how : {"--path=" + path, std::string("--no-filters")})
        for (std::string& id : ask({"hash-object", how, "--", toUtf8(os::absolutePath(file))}))
            if (std::ranges::count(ids, id) == 0)
                ids.push_back(std::move(id));
    return ids;
}

ByteSourcePtr GitRepository::read(const std::string& id, const std::string& path) const {
    Spool content;
    if (runInto({"cat-file", "--filters", "--path=" + path, id}, content) != 0)
        failIn(path, ErrorKind::Io, fmt::format("git cannot read the version {:.10}", id));
    return content.take(fmt::format("{} (version {:.10})", path, id));
}

} // namespace tessera::cli
