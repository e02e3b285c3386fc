#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "core/archive/format.h"
#include "core/io/folder.h"

namespace tessera::cli {
namespace {

/// As a ZIP program does, a container keeps the folders of a relative path.
Imports membersFrom(const std::vector<Path>& paths, const Progress& progress) {
    Imports members;
    for (const Path& path : paths) {
        const bool keepsFolders = !path.has_root_path() && !toUtf8(path.lexically_normal()).starts_with("..");
        for (Import& member : importsFrom({path}, false, progress)) {
            if (keepsFolders)
                member.fileName = relativeName(toPath(member.origin()).lexically_normal(), ".");
            members.push_back(std::move(member));
        }
    }
    return members;
}

Imports importsOf(const Arguments& arguments, const StoredArchive& stored, const Progress& progress) {
    const Archive& archive = *stored.archive;
    const std::vector<Path> paths = pathsFrom(arguments.items);
    Imports imports = withoutOwnFiles(archive.format().can(Ability::HoldFiles) ? membersFrom(paths, progress)
                                                                               : importsFrom(paths, true, progress),
                                      stored);
    if ((!arguments.as.empty() || !arguments.at.empty()) && imports.size() != 1)
        fail(ErrorKind::Usage, "--as and --at take exactly one file");
    if (arguments.as.empty())
        return imports;
    try {
        imports.front().replaces = archive.named(arguments.as)->id;
    } catch (const Error&) {
        imports.front().entryName = arguments.as;
    }
    return imports;
}

/// Says what an edit did to which entry, since the names may not be those that were typed.
void noteChanges(const Archive& before, const Archive& after) {
    const auto indices = indexById(before.entries());
    for (const EntryPtr& entry : after.entries()) {
        const auto old = indices.find(entry->id);
        const EntryPtr was = old == indices.end() ? nullptr : before.entries()[old->second];
        if (was != entry)
            note(!was                       ? "Added " + entry->name
                 : was->name == entry->name ? "Replaced " + entry->name
                                            : fmt::format("Renamed {} to {}", was->name, entry->name));
    }
}

/// An entry that was named without its suffix, or by its exported file, keeps that suffix.
std::string newNameFor(const Entry& entry, const std::string& typedOld, const std::string& typedNew) {
    const std::string stem = entry.exportName();
    const bool isShort = !entry.isFile() && !equalsIgnoringCase(typedOld, entry.name) && entry.name.starts_with(stem);
    const std::string suffix = suffixOf(typedNew);
    return isShort && (suffix.empty() || suffix == ".png") ? withoutSuffix(typedNew) + entry.name.substr(stem.size())
                                                           : typedNew;
}

} // namespace

void warnOfStaleCompanion(const std::optional<std::string>& what) {
    if (what)
        note(fmt::format("warning: {}; \"check --fix\" rebuilds it, as does --refresh-dds", *what));
}

void saveEdit(const Arguments& arguments, const StoredArchive& stored, ArchivePtr edited, Progress& progress) {
    Location target = arguments.output.empty() ? stored.location : locate(toPath(arguments.output));
    if (!arguments.loose.empty() && locate(toPath(arguments.file)).member.empty())
        fail(ErrorKind::Usage, "--loose is for an archive inside a MEG");
    if (!arguments.loose.empty() && !stored.location.member.empty())
        target = looseLocation(stored.location, toPath(arguments.loose));
    if (suffixOf(target.fileName()) != suffixOf(stored.location.fileName()) &&
        formatOfSuffix(target.fileName()) != &edited->format())
        fail(ErrorKind::Usage, "the output's name must end in {}", edited->format().suffix);
    if (arguments.refresh)
        edited = edited->withFreshCompanions();
    for (const Location& written : saveArchive(*edited, stored, target, arguments.force, progress))
        note("Wrote " + written.text());
    for (const std::string& caution : edited->cautions())
        note("warning: " + caution);
    if (!target.isSameAs(stored.location))
        warnOfStaleCompanion(reviewCompanions(target, arguments.refresh, progress));
    else if (const auto stale = edited->staleCompanion())
        warnOfStaleCompanion(*stale + " is now out of date");
}

ExitCode add(const Arguments& arguments, Progress& progress) {
    const StoredArchive stored = arguments.open();
    const Archive& archive = *stored.archive;
    requireKnownOptions(arguments.options, archive.format().importOptions, archive.format());
    Imports imports = importsOf(arguments, stored, progress);
    if (arguments.at.empty() && archive.format().can(Ability::Paint))
        fail(ErrorKind::Usage, "say with --at X,Y where the image goes");
    if (arguments.at.empty()) {
        const ArchivePtr edited = archive.withImports(std::move(imports), arguments.options, progress);
        saveEdit(arguments, stored, edited, progress);
        noteChanges(archive, *edited);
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
    const EntryPtr entry = stored.archive->named(arguments.items[0]);
    const ArchivePtr edited =
        stored.archive->renamed(entry->id, newNameFor(*entry, arguments.items[0], arguments.items[1]));
    saveEdit(arguments, stored, edited, progress);
    noteChanges(*stored.archive, *edited);
    return Success;
}

ExitCode repack(const Arguments& arguments, Progress& progress) {
    const StoredArchive stored = arguments.open();
    saveEdit(arguments, stored, stored.archive->repacked(arguments.options, progress), progress);
    return Success;
}

} // namespace tessera::cli
