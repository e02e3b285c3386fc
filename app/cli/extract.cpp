#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "core/archive/export.h"
#include "core/archive/export_names.h"
#include "core/archive/format.h"

namespace tessera::cli {
namespace {

/// A pattern is tried on the name and the exported name. Details count only when it matches no entry.
Entries matching(const Archive& archive, const std::vector<std::string>& patterns) {
    Entries all = archive.entries();
    all.insert(all.end(), archive.details().begin(), archive.details().end());
    const std::vector<std::string> files = exportFileNames(all, std::nullopt);
    std::vector<bool> wanted(all.size());
    for (const std::string& pattern : patterns) {
        bool matched = false;
        for (std::size_t i = 0; i < all.size() && !(matched && i == archive.entries().size()); ++i) {
            const std::string_view bare =
                all[i]->isFile() ? baseName(all[i]->name) : std::string_view(files[i]).substr(0, files[i].size() - 4);
            if (globMatches(pattern, all[i]->name) || globMatches(pattern, files[i]) || globMatches(pattern, bare))
                wanted[i] = matched = true;
        }
        if (!matched)
            fail(ErrorKind::Refused, "no entry matches \"{}\"", pattern);
    }
    Entries chosen;
    for (std::size_t i = 0; i < all.size(); ++i)
        if (wanted[i])
            chosen.push_back(all[i]);
    return chosen;
}

/// A region or a named view of a whole atlas or strip is one picture.
Entries wholePicture(const StoredArchive& stored, const ExportOptions& options) {
    const std::vector<View> views = stored.archive->views();
    auto view = std::ranges::find(views, options.view, &View::key);
    if (view == views.end() && options.region && !views.empty())
        view = std::ranges::min_element(views, {}, &View::isRearranged);
    return view == views.end() ? Entries() : Entries{entryOfView(*view, withoutSuffix(stored.location.fileName()))};
}

void requireView(const Archive& archive, const std::string& key) {
    const auto offers = [&](const std::vector<View>& views) { return std::ranges::count(views, key, &View::key) > 0; };
    if (!key.empty() && key != exchangeView && !offers(archive.views()) &&
        std::ranges::none_of(archive.entries(), [&](const EntryPtr& entry) { return offers(entry->otherViews()); }))
        fail(ErrorKind::Refused, "there is no view \"{}\" here", key);
}

} // namespace

ExitCode extract(const Arguments& arguments, Progress& progress) {
    ExportOptions options{codecNamed(arguments.codec), arguments.level, std::nullopt, arguments.view, arguments.force};
    if (!arguments.region.empty()) {
        const std::vector<int> n = numbersFrom(arguments.region, 4, "--region");
        options.region = Rect{n[0], n[1], n[2], n[3]};
    }
    StoredArchive stored;
    Entries chosen;
    try {
        stored = arguments.open();
    } catch (const Error& error) {
        // A member that is no archive or image comes out as it is.
        const Location member = locate(toPath(arguments.file));
        if (member.member.empty() || (error.kind != ErrorKind::NotThisFormat && formatOfSuffix(member.member)) ||
            error.kind == ErrorKind::Io)
            throw;
        stored = openStored({member.file});
        chosen = {stored.archive->named(member.member)};
    }
    requireView(*stored.archive, options.view);
    if (chosen.empty())
        chosen = arguments.items.empty() ? wholePicture(stored, options) : matching(*stored.archive, arguments.items);

    const Path target =
        toPath(arguments.output.empty() ? safeFileName(withoutSuffix(stored.location.fileName())) : arguments.output);
    const ExportResult result = suffixOf(arguments.output) == ".zip"
                                    ? exportToZip(*stored.archive, chosen, target, options, progress)
                                    : exportToFolder(*stored.archive, chosen, target, options, progress);
    for (Error failure : result.failures) {
        failure.file = failure.file.empty() ? stored.location.text() : failure.file;
        report(failure);
    }
    note(fmt::format("Wrote {} to {}{}", counted(result.files.size(), "file", "files"), toUtf8(target),
                     result.failures.empty() ? ""
                                             : "; " + counted(result.failures.size(), "entry", "entries") + " failed"));
    return result.failures.empty() ? Success : Failure;
}

} // namespace tessera::cli
