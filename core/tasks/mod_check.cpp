#include "core/tasks/mod_check.h"

#include "core/game/verdicts/judge.h"
#include "core/tasks/mod_repair.h"
#include "core/tasks/save.h"

#include <algorithm>

namespace tessera {
namespace {

/// Saves the atlas with its lost sprites, and moves their problems to those that were fixed.
void restoreSprites(const game::Install& install, const std::string& atlasName, const StoredArchive* given,
                    CheckedFile& result, Progress& progress) {
    const auto isLost = [&](const Problem& problem) {
        return problem.missing && problem.fixable && problem.missing->atlas == atlasName + ".mtd";
    };
    if (std::ranges::none_of(result.problems, isLost))
        return;
    try {
        const StoredArchive stored = given ? *given : install.atlases(atlasName).front().open();
        const ArchivePtr mended = withLostSprites(stored.archive, install, result.problems, progress, atlasName);
        const Intent intent{.answers = {{Question::Kind::StaleCopy, Answer::Yes}}, .mod = install.layers()};
        const SaveReport report = planSave(mended, stored, intent, progress).commit(progress);
        std::ranges::copy(report.written, std::back_inserter(result.written));
        std::ranges::copy(report.warnings, std::back_inserter(result.warnings));
        std::ranges::copy_if(result.problems, std::back_inserter(result.fixed), isLost);
        std::erase_if(result.problems, isLost);
    } catch (const Error& error) {
        progress.throwIfCancelled();
        result.problems.push_back({Severity::Warning, "not-repaired", describe(error)});
    }
}

} // namespace

CheckedFile checkMod(const game::InstallPtr& install, const ModCheck& options, Progress& progress) {
    const game::Uses uses(install, progress);
    const bool takesGiven = options.atlas && (options.wasNamed || (uses.readAllXml() && install->atlases().empty()));
    const StoredArchive* given = takesGiven ? &*options.atlas : nullptr;

    CheckedFile result{{install->chain().layers.front().folder}};
    result.isMod = true;
    result.problems = game::Judge(uses, {{game::commandBar, given ? given->archive : nullptr}}).problems();
    if (uses.xmlFileCount() > 0)
        result.explanation = install->chain().explanation;
    else if (options.wasNamed)
        result.problems.push_back(
            {Severity::Warning, "no-xml",
             fmt::format("there is no XML below {}, so no icons were looked up", result.location.text())});
    if (!options.fix)
        return result;
    for (const std::string& name : uses.atlasNames())
        restoreSprites(*install, name, name == game::commandBar ? given : nullptr, result, progress);
    // An atlas that was just saved has both its files in the mod, and so is no longer split.
    std::erase_if(result.problems, [&](const Problem& problem) {
        return problem.code == "split-atlas" && std::ranges::any_of(result.written, [&](const Location& written) {
                   return equalsIgnoringCase(written.fileName(), baseName(problem.file));
               });
    });
    return result;
}

} // namespace tessera
