#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "core/archive/format.h"

namespace tessera::cli {
namespace {

Imports importsOf(const Arguments& arguments, const Archive& archive, const Progress& progress) {
    std::vector<Path> paths(arguments.items.size());
    std::ranges::transform(arguments.items, paths.begin(), toPath);
    Imports imports = importsFrom(paths, !archive.format().can(Ability::HoldFiles), progress);
    if ((!arguments.as.empty() || !arguments.at.empty()) && imports.size() != 1)
        fail(ErrorKind::Usage, "--as and --at take exactly one file");
    if (!arguments.as.empty())
        imports.front().entryName = arguments.as;
    return imports;
}

} // namespace

void saveEdit(const Arguments& arguments, const StoredArchive& stored, ArchivePtr edited, Progress& progress) {
    Location target = arguments.output.empty() ? stored.location : locate(toPath(arguments.output));
    if (!arguments.loose.empty()) {
        if (stored.location.member.empty())
            fail(ErrorKind::Usage, "--loose is for an archive inside a MEG");
        target = looseLocation(stored.location, toPath(arguments.loose));
    }
    if (suffixOf(target.fileName()) != suffixOf(stored.location.fileName()) &&
        formatOfSuffix(target.fileName()) != &edited->format())
        fail(ErrorKind::Usage, "the output's name must end in {}", edited->format().suffix);
    if (arguments.refresh)
        edited = edited->withFreshCompanions();
    saveArchive(*edited, stored, target, arguments.force, progress);
    note("Wrote " + target.text());
    for (const std::string& caution : edited->cautions())
        note("warning: " + caution);
    if (const auto stale = edited->staleCompanion())
        note(fmt::format(
            "warning: {} is now out of date; \"check --fix\" rebuilds it, as does --refresh-dds with an edit", *stale));
}

ExitCode add(const Arguments& arguments, Progress& progress) {
    const StoredArchive stored = arguments.open();
    const Archive& archive = *stored.archive;
    requireKnownOptions(arguments.options, archive.format().importOptions, archive.format());
    Imports imports = importsOf(arguments, archive, progress);
    if (arguments.at.empty() && archive.format().can(Ability::Paint))
        fail(ErrorKind::Usage, "say with --at X,Y where the image goes");
    if (arguments.at.empty()) {
        saveEdit(arguments, stored, archive.withImports(std::move(imports), arguments.options, progress), progress);
    } else {
        const std::vector<int> at = numbersFrom(arguments.at, 2, "--at");
        saveEdit(arguments, stored, archive.painted(imports.front(), {at[0], at[1]}, progress), progress);
    }
    return Success;
}

ExitCode remove(const Arguments& arguments, Progress& progress) {
    const StoredArchive stored = arguments.open();
    EntryIds ids;
    for (const std::string& name : arguments.items)
        ids.push_back(stored.archive->named(name)->id);
    saveEdit(arguments, stored, stored.archive->without(ids), progress);
    return Success;
}

ExitCode rename(const Arguments& arguments, Progress& progress) {
    const StoredArchive stored = arguments.open();
    saveEdit(arguments, stored,
             stored.archive->renamed(stored.archive->named(arguments.items[0])->id, arguments.items[1]), progress);
    return Success;
}

ExitCode repack(const Arguments& arguments, Progress& progress) {
    const StoredArchive stored = arguments.open();
    saveEdit(arguments, stored, stored.archive->repacked(arguments.options, progress), progress);
    return Success;
}

} // namespace tessera::cli
