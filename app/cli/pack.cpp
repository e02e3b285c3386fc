#include "core/tasks/pack.h"

#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "core/tasks/side_effect_check.h"

namespace tessera::cli {
namespace {

void packOnce(const Arguments& arguments, bool overwrite, Progress& progress) {
    Intent intent = arguments.intent();
    if (overwrite)
        intent.answers.give(Question::Kind::Exists, Answer::Yes);
    SideEffectCheck sideEffects;
    sideEffects.expect({locate(toPath(arguments.output))}, SideEffectCheck::Unchecked::None, false, progress);
    const PackReport report =
        packArchive(toPath(arguments.file), toPath(arguments.output), arguments.options, intent, progress);
    reportSave(report);
    warnOf(sideEffects.newProblems(report.warnings, progress));
    arguments.warnOfUnusedRefresh(report);
    for (const std::string& line : report.results)
        note(line);
    progress.begin(0);
}

/// Polls, since that sees every way of saving, by rename and on network drives too.
void watch(const Arguments& arguments, Progress& progress) {
    const auto signature = [&] { return packSourceSignature(toPath(arguments.file), toPath(arguments.output)); };
    bool overwrite = arguments.force;
    std::optional<std::string> built;
    note("Watching " + arguments.file + "; press Ctrl+C to stop");
    for (std::string seen = signature(); !progress.cancelled();) {
        // A folder that is still changing is left to settle.
        const std::string before = std::exchange(seen, signature());
        if (seen == before && seen != built) {
            built = seen;
            try {
                packOnce(arguments, overwrite, progress);
                overwrite = true;
            } catch (...) {
                const Error error = currentError();
                if (error.kind == ErrorKind::Exists || error.kind == ErrorKind::Usage)
                    throw;
                if (error.kind != ErrorKind::Cancelled)
                    report(error);
            }
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(250));
    }
}

} // namespace

ExitCode pack(const Arguments& arguments, Progress& progress) {
    if (arguments.watch)
        watch(arguments, progress);
    else
        packOnce(arguments, arguments.force, progress);
    return Success;
}

} // namespace tessera::cli
