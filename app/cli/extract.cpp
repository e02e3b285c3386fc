#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "core/archive/export_names.h"
#include "core/archive/format.h"
#include "core/archive/picture_options.h"
#include "core/io/files/folder.h"
#include "core/tasks/choosing.h"
#include "core/tasks/export.h"
#include "core/tasks/gather.h"

#include <fmt/ranges.h>

#include <set>

namespace tessera::cli {
namespace {

/// A region or a named view of a whole atlas or strip is one picture.
Entries wholePicture(const StoredArchive& stored, const ExportOptions& options) {
    const std::vector<View> views = stored.archive->views();
    auto view = std::ranges::find(views, options.view, &View::key);
    if (view == views.end() && options.region && !views.empty())
        view = std::ranges::min_element(views, {}, &View::isRearranged);
    return view == views.end() ? Entries() : Entries{entryOfView(*view, withoutSuffix(stored.location.fileName()))};
}

void requireView(const Entries& entries, const std::vector<View>& ofWhole, const std::string& key) {
    // In a format that has no such view, the exchange view is the usual one.
    if (key.empty() || key == exchangeView)
        return;
    std::set<std::string> keys;
    for (const View& view : ofWhole)
        keys.insert(view.key);
    for (const EntryPtr& entry : entries)
        for (const View& view :
             (entry->isFile() && codecOfSuffix(entry->name) ? pictureEntryOf(entry) : entry)->otherViews())
            keys.insert(view.key);
    if (keys.empty())
        fail(ErrorKind::Refused, "there is no view \"{}\" here, nor any other to choose", key);
    if (!keys.contains(key))
        fail(ErrorKind::Refused, "there is no view \"{}\" here; choose from {}", key, fmt::join(keys, ", "));
}

/// Whether the output is one image, not a folder.
bool namesImage(const Arguments& arguments) {
    if (isFolder(toPath(arguments.output)))
        return false;
    if (hasUnsupportedImageSuffix(arguments.output) || !canWrite(codecOfSuffix(arguments.output).value_or(Codec::Png)))
        fail(ErrorKind::Usage, "{} cannot be written; choose PNG, TGA, BMP or DDS", arguments.output);
    const std::optional<Codec> codec = codecOfSuffix(arguments.output);
    if (codec && !arguments.codec.empty() && codecNamed(arguments.codec) != codec)
        fail(ErrorKind::Usage, "--format {} disagrees with the name {}", arguments.codec, arguments.output);
    return codec.has_value();
}

ExportOptions exportOptionsOf(const Arguments& arguments) {
    ExportOptions options{.codec = codecNamed(arguments.codec),
                          .convertsFiles = !arguments.codec.empty(),
                          .level = arguments.level,
                          .view = arguments.view,
                          .texture = textureOptionsOf(arguments.options),
                          .intent = arguments.intent()};
    if (options.encodesDds()) {
        if (options.codec.value_or(Codec::Dds) != Codec::Dds ||
            codecOfSuffix(arguments.output).value_or(Codec::Dds) != Codec::Dds)
            fail(ErrorKind::Usage, "--dds-format is for --format dds");
        options.codec = Codec::Dds;
        options.convertsFiles = true;
    }
    for (const char* key : {"dds-quality", "mips", "no-mips", "cut-out"})
        if (isSet(arguments.options, key) && !options.encodesDds())
            fail(ErrorKind::Usage, "--{} needs --dds-format", key);
    if (options.texture.maskAlpha && !options.encodesDds() && options.level == 0 && !options.texture.changesSize())
        fail(ErrorKind::Usage, "--mask-alpha needs --dds-format or --level");
    if (!arguments.region.empty()) {
        const std::vector<int> n = numbersFrom(arguments.region, 4, "--region");
        options.region = Rect{n[0], n[1], n[2], n[3]};
    }
    return options;
}

ExitCode reportExport(const ExportResult& result, const Path& target, const std::string& source) {
    for (Error failure : result.failures) {
        failure.file = failure.file.empty() ? source : failure.file;
        report(failure);
    }
    warnOf(result.warnings);
    note(fmt::format("Wrote {} to {}{}", counted(result.files.size(), "file", "files"), toUtf8(target),
                     result.failures.empty() ? ""
                                             : "; " + counted(result.failures.size(), "entry", "entries") + " failed"));
    return result.failures.empty() ? Success : Failure;
}

ExitCode extractFolder(const Arguments& arguments, ExportOptions options, Progress& progress) {
    if (arguments.output.empty() || namesImage(arguments) || suffixOf(arguments.output) == ".zip")
        fail(ErrorKind::Usage, "name the folder that the pictures go into, with -o");
    PictureCollection found;
    found.addFolder(toPath(arguments.file), {}, progress);
    options.convertsFiles = true;
    arguments.warnOfUnusedImage();
    std::set<std::string> unmatched(arguments.items.begin(), arguments.items.end());
    found.keepIf([&](const PlacedEntry& each) {
        const std::string file = (each.folder.empty() ? "" : each.folder + "/") + each.entry->exportName() +
                                 (each.entry->isFile() ? "" : ".png");
        bool isWanted = arguments.items.empty();
        for (const std::string& pattern : arguments.items) {
            if (reachOf(pattern, *each.entry, file) != Reach::None) {
                isWanted = true;
                unmatched.erase(pattern);
            }
        }
        return isWanted;
    });
    const std::size_t count = found.pictures.size();
    found.leaveOutEarlierOutput(toPath(arguments.output), options);
    if (found.pictures.size() < count)
        note(fmt::format("Took {} in {} for earlier output, and not as a source",
                         counted(count - found.pictures.size(), "picture", "pictures"), arguments.output));
    options.intent.sources = found.sources;
    if (found.pictures.empty() && found.failures.empty())
        fail(ErrorKind::Refused, "there are no {}pictures below this folder",
             arguments.items.empty() ? "" : "matching ");
    for (const std::string& pattern : unmatched)
        warn(fmt::format("no picture matches \"{}\"", pattern));
    Entries entries(found.pictures.size());
    std::ranges::transform(found.pictures, entries.begin(), &PlacedEntry::entry);
    requireView(entries, {}, options.view);
    ExportResult result =
        exportToFolder(planExport(found.pictures, options, progress), toPath(arguments.output), options, progress);
    result.failures.insert(result.failures.begin(), found.failures.begin(), found.failures.end());
    return reportExport(result, toPath(arguments.output), arguments.file);
}

/// Nothing for a member that comes out as it is: one that is no archive or image, or a ZIP of which nothing is chosen.
std::optional<StoredArchive> archiveToExtract(const Arguments& arguments, const Location& place,
                                              const ExportOptions& options) {
    const bool wantsWholeFile =
        place.isMember() && arguments.items.empty() && options.keepsFiles() && !namesImage(arguments);
    try {
        if (!wantsWholeFile || !isZipName(place.member)) {
            StoredArchive stored = codecOfSuffix(place.member) ? openAlone(place) : arguments.open();
            if (!wantsWholeFile || !stored.archive->format().isGeneralPurpose)
                return stored;
        }
        note("This ZIP comes out as one file. For its members, add the pattern \"*\".");
    } catch (const Error& error) {
        if (!place.isMember() || (error.kind != ErrorKind::NotThisFormat && formatOfSuffix(place.member)) ||
            error.kind == ErrorKind::Io)
            throw;
    }
    return std::nullopt;
}

} // namespace

ExitCode extract(const Arguments& arguments, Progress& progress) {
    ExportOptions options = exportOptionsOf(arguments);
    if (isFolder(toPath(arguments.file)))
        return extractFolder(arguments, std::move(options), progress);

    StoredArchive stored;
    Entries chosen;
    const Location member = locate(toPath(arguments.file));
    if (std::optional<StoredArchive> opened = archiveToExtract(arguments, member, options)) {
        stored = std::move(*opened);
    } else {
        stored = openStored({member.file});
        chosen = {stored.archive->named(member.member)};
    }
    options.intent.sources = filesOf(stored.parts);
    requireView(stored.archive->entries(), stored.archive->views(), options.view);
    if (!chosen.empty() && !arguments.items.empty())
        fail(ErrorKind::Usage, "this member is one file, and holds no entries to choose from");
    if (chosen.empty())
        chosen =
            arguments.items.empty() ? wholePicture(stored, options) : entriesToRead(*stored.archive, arguments.items);

    const Path target =
        toPath(arguments.output.empty() ? safeFileName(withoutSuffix(stored.location.fileName())) : arguments.output);
    const Entries& wanted = chosen.empty() ? stored.archive->entries() : chosen;
    if (namesImage(arguments)) {
        if (wanted.size() != 1)
            fail(ErrorKind::Usage, "{} names one image, but there are {} entries; name a folder", arguments.output,
                 wanted.size());
        reportSave({{{target}}, exportToFile(wanted.front(), target, options, progress).warnings});
        return Success;
    }
    const bool isZip = suffixOf(arguments.output) == ".zip";
    const ExportResult result = isZip ? exportToZip(*stored.archive, chosen, target, options, progress)
                                      : exportToFolder(*stored.archive, chosen, target, options, progress);
    const ExitCode code = reportExport(result, target, stored.location.text());
    if (!result.files.empty() && result.files.back().filename() == manifestName && arguments.force)
        if (const std::size_t present = listFiles(target, progress, {[](const Path&, const std::string&) {}}).size();
            present > result.files.size())
            warn(fmt::format("the folder also holds {}, which pack would add",
                             counted(present - result.files.size(), "other file", "other files")));
    return code;
}

} // namespace tessera::cli
