#include "core/tasks/check.h"

#include "app/cli/commands.h"
#include "app/cli/console.h"

namespace tessera::cli {
namespace {

const char* severityName(const Problem& problem) {
    return problem.severity == Severity::Error ? "error" : problem.severity == Severity::Warning ? "warning" : "note";
}

Json jsonOf(const Problem& problem, const Location& archive) {
    Json json{{"file", problem.file.empty() ? archive.text() : problem.file},
              {"severity", severityName(problem)},
              {"code", problem.code},
              {"message", problem.message},
              {"fixable", problem.fixable}};
    if (problem.entry)
        json["entry"] = problem.entry->name;
    if (problem.line != 0)
        json["line"] = problem.line;
    if (problem.missing) {
        json["name"] = problem.missing->name;
        if (!problem.missing->nearMiss.empty())
            json["suggestion"] = problem.missing->nearMiss;
        if (!problem.missing->supplier.empty())
            json["supplier"] = problem.missing->supplier;
    }
    for (const Mention& use : problem.uses)
        json["uses"].push_back(
            {{"name", use.name}, {"file", use.file}, {"line", use.line}, {"tag", use.tag}, {"object", use.object}});
    return json;
}

std::string lineFor(const Problem& problem, const Location& archive, std::string_view status) {
    return fmt::format("{}{}: {}: {}{}{} [{}]", problem.file.empty() ? archive.text() : problem.file,
                       problem.line != 0 ? fmt::format(":{}", problem.line) : "", status,
                       problem.entry ? problem.entry->name + ": " : "", problem.message,
                       problem.uses.size() > 1 ? fmt::format(" ({} uses)", problem.uses.size()) : "", problem.code);
}

} // namespace

ExitCode check(const Arguments& arguments, Progress& progress) {
    const CheckOptions options{arguments.fix,
                               arguments.xml.empty() ? std::nullopt : std::optional(toPath(arguments.xml)),
                               arguments.imageLocation(), arguments.chainHints()};
    Json problems = Json::array();
    Json fixed = Json::array();
    std::size_t files = 0;
    std::size_t errors = 0;
    std::size_t warnings = 0;
    std::size_t fixable = 0;
    for (const Path& path : pathsFrom(arguments.items)) {
        if (isFolder(path))
            arguments.warnOfUnusedImage();
        for (const CheckedFile& file : checkPath(locate(path), options, progress)) {
            files += !file.isMod;
            for (const std::string& line : file.explanation)
                note(line);
            const auto record = [&](Json& into, const Problem& problem, std::string_view status) {
                into.push_back(jsonOf(problem, file.location));
                if (!arguments.json)
                    print(lineFor(problem, file.location, status));
            };
            for (const Problem& problem : file.fixed)
                record(fixed, problem, "fixed");
            for (const Problem& problem : file.problems)
                record(problems, problem, severityName(problem));
            errors += std::ranges::count(file.problems, Severity::Error, &Problem::severity);
            warnings += std::ranges::count(file.problems, Severity::Warning, &Problem::severity);
            reportSave({file.written, file.warnings});
            fixable += std::ranges::count_if(file.problems, &Problem::fixable);
        }
    }
    const std::size_t notes = problems.size() - errors - warnings;
    if (arguments.json)
        printJson({{"files", files},
                   {"errors", errors},
                   {"warnings", warnings},
                   {"notes", notes},
                   {"problems", problems},
                   {"fixed", fixed}});
    note(fmt::format("Checked {}: {}, {}{}{}", counted(files, "file", "files"), counted(errors, "error", "errors"),
                     counted(warnings, "warning", "warnings"), notes > 0 ? ", " + counted(notes, "note", "notes") : "",
                     fixable > 0 ? fmt::format("; --fix repairs {}", fixable) : ""));
    return errors > 0 ? Failure : Success;
}

} // namespace tessera::cli
