#include "core/tasks/compare.h"

#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "core/archive/atlas.h"
#include "core/tasks/compare_folders.h"
#include "core/tasks/merge.h"

#include <cmath>

namespace tessera::cli {

namespace {

std::vector<Difference> differencesBetween(const Path& before, const Path& after, Progress& progress) {
    if (isFolder(before) && isFolder(after))
        return compareFolders(before, after, progress);
    // The archive is read before the folder, since it decides which entry names the folder's files get.
    // Beside another kind of archive, a ZIP counts as a folder.
    const bool reversed =
        isFolder(before) || (isZipName(toUtf8(before)) && !isFolder(after) && !isZipName(toUtf8(after)));
    const ArchivePtr archive = openWithPixels(locate(reversed ? after : before)).archive;
    const Entries other = entriesToCompare(reversed ? before : after, archive.get(), progress);
    return reversed ? compareEntries(other, archive->entries(), progress)
                    : compareEntries(archive->entries(), other, progress);
}

} // namespace

ExitCode diff(const Arguments& arguments, Progress& progress) {
    const std::vector<Difference> differences =
        differencesBetween(toPath(arguments.items[0]), toPath(arguments.items[1]), progress);
    Json json{{"added", Json::array()},
              {"removed", Json::array()},
              {"renamed", Json::array()},
              {"changed", Json::array()},
              {"changes", Json::array()}};
    std::vector<std::optional<PixelError>> errors(differences.size());
    parallelFor(differences.size(), [&](std::size_t i) { errors[i] = pixelErrorOf(differences[i], progress); });
    for (const Difference& difference : differences) {
        const std::optional<PixelError>& error = errors[&difference - differences.data()];
        const bool renamed = difference.kind == Difference::Kind::Renamed;
        const std::string kind(kindName(difference.kind));
        const std::string name = difference.place + difference.name();
        const std::string oldName = renamed ? difference.place + difference.before->name : "";
        json[kind].push_back(renamed ? Json{{"from", oldName}, {"to", name}} : Json(name));
        const bool changed = difference.kind == Difference::Kind::Changed;
        if (changed)
            json["changes"].push_back({{"name", name}, {"differs", difference.aspects}});
        if (changed && error) {
            const bool isWhole = error->largest == std::round(error->largest);
            json["changes"].back()["psnr"] = std::isinf(error->psnr) ? Json() : Json(error->psnr);
            json["changes"].back()["max_error"] =
                isWhole && error->largest < 1e9 ? Json(std::lround(error->largest)) : Json(error->largest);
        }
        if (!arguments.json)
            print(fmt::format("{:<8} {}{}{}", kind, renamed ? oldName + " -> " : "", name,
                              changed ? fmt::format(" ({})", fmt::join(difference.aspects, ", ")) : ""));
        // Scripts read the lines above, so these go to stderr.
        if (!arguments.json && changed && error && error->largest > 0)
            note(fmt::format("         PSNR {:.2f} dB, largest error {:.4g} of 255", error->psnr, error->largest));
    }
    if (arguments.json)
        printJson(json);
    return differences.empty() ? Success : Failure;
}

bool settleConflicts(Merge& merging, const std::string& prefer) {
    for (Merge::Change& conflict : merging.conflicts()) {
        print(fmt::format("conflict {}: {}{}", conflict.name(), conflict.reason,
                          prefer.empty() ? "" : "; took " + prefer));
        if (!prefer.empty())
            conflict.choice = prefer == "ours" ? Side::Ours : Side::Theirs;
    }
    if (!merging.conflicts().empty() && prefer.empty()) {
        note(counted(merging.conflicts().size(), "conflict", "conflicts") +
             ", so nothing was written. Choose a side with --prefer ours or --prefer theirs.");
        return false;
    }
    return true;
}

ExitCode merge(const Arguments& arguments, Progress& progress) {
    const auto open = [](const std::string& path) { return openWithPixels(locate(toPath(path))); };
    const StoredArchive ours = arguments.open();
    requirePixels(*ours.archive);
    const ArchivePtr base = arguments.base.empty() ? nullptr : open(arguments.base).archive;
    Merge merging(ours.archive, *open(arguments.items[0]).archive, arguments.items[0], base.get(), progress);
    if (!settleConflicts(merging, arguments.prefer))
        return Failure;
    saveEdit(arguments, ours, *merging.result(progress), progress);
    return Success;
}

} // namespace tessera::cli
