
#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "core/archive/atlas.h"
#include "core/archive/changes.h"
#include "core/archive/format.h"
#include "core/archive/picture_options.h"
#include "core/game/install/chain.h"
#include "core/game/uses/uses.h"
#include "core/image/texture/texture.h"
#include "core/io/files/folder.h"
#include "core/tasks/choosing.h"
#include "core/tasks/import_sources.h"
#include "core/tasks/save.h"
#include "core/tasks/side_effect_check.h"
#include "core/write/owners.h"

namespace tessera::cli {
namespace {

/// As a ZIP program does, a container keeps the folders of a relative path.
Imports membersFrom(const std::vector<Path>& paths, const Progress& progress) {
    Imports members;
    for (const Path& path : paths) {
        const bool keepsFolders = !path.has_root_path() && !toUtf8(path.lexically_normal()).starts_with("..");
        for (Import& member : importsFrom({path}, progress)) {
            if (keepsFolders)
                member.fileName = relativeName(toPath(member.origin()).lexically_normal(), ".");
            members.push_back(std::move(member));
        }
    }
    return members;
}

Entries toChange(const Archive& archive, const std::vector<std::string>& patterns) {
    Chosen chosen = entriesToChange(archive, patterns);
    std::ranges::for_each(chosen.warnings, warn);
    return std::move(chosen.entries);
}

Imports importsOf(const Arguments& arguments, const StoredArchive& stored, const Progress& progress) {
    const Archive& archive = *stored.archive;
    const std::vector<Path> paths = pathsFrom(arguments.items);
    auto [imports, warnings] = aimedImports(
        archive, archive.format().holdsFiles() ? membersFrom(paths, progress) : importsFrom(paths, progress),
        {.ownFiles = filesOf(stored.parts), .isNamed = !arguments.as.empty(), .seeksNamesakes = arguments.as.empty()});
    warnOf(warnings);
    if (!arguments.as.empty() && !arguments.at.empty())
        warn("--as has no effect, since what is painted gets no name");
    if ((!arguments.as.empty() || !arguments.at.empty()) && imports.size() != 1)
        fail(ErrorKind::Usage, "--as and --at take exactly one file");
    const bool namesSurface =
        archive.format().keepsPictureFiles && !splitSurfaceKey(withoutSuffix(arguments.as)).second.empty();
    if (arguments.as.empty())
        return imports;
    if (namesSurface) {
        imports.front().fileName = arguments.as;
        return aimedImports(archive, imports, {.isNamed = true, .seeksNamesakes = true}).imports;
    }
    if (!EntryMatcher(archive).named(arguments.as).empty())
        imports.front().replaces = toChange(archive, {arguments.as}).front()->id;
    else if (hasWildcard(arguments.as))
        fail(ErrorKind::Usage, "a name cannot hold * or ?, as \"{}\" does", arguments.as);
    else if (archive.format().isPicture())
        fail(ErrorKind::Refused, "there is no entry named {}; this is one picture", arguments.as);
    else
        imports.front().entryName = arguments.as;
    return imports;
}

/// Says what an edit did to which entry, since the names may not be those that were typed.
void noteChanges(const Archive& before, const Archive& after) {
    const Changes changes = changesBetween(before.entries(), after.entries());
    for (const EntryPtr& entry : changes.added)
        note("Added " + entry->name);
    for (const auto& [old, entry] : changes.replaced)
        note("Replaced " + entry->name);
    for (const EntryPtr& entry : changes.removed)
        note("Removed " + entry->name);
    for (const auto& [old, entry] : changes.renamed)
        note(fmt::format("Renamed {} to {}", old->name, entry->name));
    for (const std::string& line : after.report())
        note(line);
}

ExitCode saveAndNote(const Arguments& arguments, const StoredArchive& stored, const Archive& edited,
                     Progress& progress) {
    saveEdit(arguments, stored, edited, progress);
    noteChanges(*stored.archive, edited);
    return Success;
}

} // namespace

void reportSave(const SaveReport& report) {
    std::vector<std::string> files;
    for (const Location& written : report.written)
        files.push_back(written.text());
    if (!files.empty())
        note("Wrote " + listText(files, files.size()));
    warnOf(report.warnings);
    if (report.staleCopy)
        warn(*report.staleCopy + "; \"check --fix\" rebuilds it, as does --refresh-dds");
}

void saveEdit(const Arguments& arguments, const StoredArchive& stored, const Archive& edited, Progress& progress) {
    Intent intent = arguments.intent();
    Location target = arguments.output.empty() ? stored.location : locate(toPath(arguments.output));
    if (!arguments.loose.empty()) {
        const Location member = locate(toPath(arguments.file));
        if (!member.isMember())
            fail(ErrorKind::Usage, "--loose is for an archive inside a MEG");
        const Location loose =
            stored.location.isMember() ? looseLocation(stored.location, toPath(arguments.loose)) : stored.location;
        // Members are spelt in capitals, which the user need not know.
        const auto inMod = [mod = os::realPath(toPath(arguments.loose))](const Location& place) {
            return relativeName(os::realPath(place.file), mod);
        };
        const bool namesLoose = !target.isMember() && equalsIgnoringCase(inMod(target), inMod(loose));
        if (!arguments.output.empty() && !target.isSameAs(member) && !target.isSameAs(loose) && !namesLoose)
            fail(ErrorKind::Usage, "--loose and --output name two places for one result");
        if (!namesLoose || isFile(loose.file))
            target = loose;
        intent.makesFolders = true;
    }
    if (suffixOf(target.fileName()) != suffixOf(stored.location.fileName()) &&
        formatOfSuffix(target.fileName()) != &edited.format())
        fail(ErrorKind::Usage, "the output's name must end in {}", edited.format().suffix);
    intent.target = target;
    // What a file came with is not repeated, unless it is new to a mod.
    const bool isInPlace = target.isSameAs(stored.location);
    const bool entersMod = !isInPlace && game::folderAboveData(target.file);
    SideEffectCheck sideEffects;
    sideEffects.expect({target}, entersMod ? SideEffectCheck::Unchecked::All : SideEffectCheck::Unchecked::None,
                       isInPlace && keepsNames(*stored.archive, edited), progress);
    const SaveReport report = planSave(edited.shared_from_this(), stored, intent, progress).commit(progress);
    reportSave(report);
    warnOf(sideEffects.newProblems(report.warnings, progress));
    arguments.warnOfUnusedRefresh(report);
}

ExitCode add(const Arguments& arguments, Progress& progress) {
    const StoredArchive stored = arguments.open();
    const Archive& archive = *stored.archive;
    requireKnownOptions(arguments.options, importOptionsOf(archive.format()), archive.format());
    Imports imports = importsOf(arguments, stored, progress);
    const TextureRoles roles =
        game::textureRolesAround(arguments.loose.empty() ? stored.location.file : toPath(arguments.loose));
    for (Import& each : imports)
        each.roles = roles;
    if (arguments.at.empty() && (archive.format().can(Ability::Paint) || arguments.blend))
        fail(ErrorKind::Usage, "say with --at X,Y where the image goes");
    if (!arguments.at.empty()) {
        const std::vector<int> at = numbersFrom(arguments.at, 2, "--at");
        saveEdit(arguments, stored,
                 *archive.withPainting(imports.front(), {at[0], at[1]},
                                       arguments.blend ? PaintMode::Blend : PaintMode::Replace, arguments.options,
                                       progress),
                 progress);
        return Success;
    }
    saveAndNote(arguments, stored, *archive.withImports(imports, arguments.options, progress), progress);
    if (changesPictures(arguments.options) && std::ranges::none_of(imports, isPicture))
        warn("the picture options had no effect, since none of these files is a picture");

    return Success;
}

ExitCode remove(const Arguments& arguments, Progress& progress) {
    const StoredArchive stored = arguments.open();
    const EntryIds ids = idsOf(toChange(*stored.archive, arguments.items));
    return saveAndNote(arguments, stored, *stored.archive->without(ids, progress), progress);
}

ExitCode rename(const Arguments& arguments, Progress& progress) {
    const StoredArchive stored = arguments.open();
    const Archive& archive = *stored.archive;
    const std::string& from = arguments.items[0];
    const Renamings renamings = renamingsOf(toChange(archive, {from}), from, arguments.items[1]);
    return saveAndNote(arguments, stored, *archive.renamed(newNamesOf(renamings)), progress);
}

ExitCode repack(const Arguments& arguments, Progress& progress) {
    const StoredArchive stored = arguments.open();
    saveEdit(arguments, stored, *stored.archive->require<Atlas>("repacking").repacked(arguments.options, progress),
             progress);
    return Success;
}

} // namespace tessera::cli
