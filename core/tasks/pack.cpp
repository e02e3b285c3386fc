#include "core/tasks/pack.h"

#include "core/archive/pack_source.h"
#include "core/io/error.h"
#include "core/io/folder.h"
#include "core/store/stored_archive.h"

#include <set>

namespace tessera {
namespace {

/// The files of an earlier build that lie inside the source folder, which must not be packed in their turn.
std::set<std::string> ownOutputIn(const Path& folder, const Path& target) {
    if (!std::filesystem::is_directory(folder) || !std::filesystem::exists(target))
        return {};
    const auto nameOf = [&](const Path& file) {
        return relativeName(std::filesystem::weakly_canonical(file), std::filesystem::canonical(folder));
    };
    std::set<std::string> names{nameOf(target)};
    if (names.begin()->starts_with("../"))
        return {};
    try {
        for (const StoredArchive::Part& part : openStored({target}).parts)
            names.insert(nameOf(part.location.file));
    } catch (const Error&) {
        // What does not open has no companions to tell of.
    }
    return names;
}

} // namespace

const Format& writableFormatFor(const Path& target) {
    const Format* format = formatOfSuffix(toUtf8(target.filename()));
    if (format && format->pack)
        return *format;
    std::string suffixes;
    for (const Format* each : formats())
        suffixes += each->pack ? " " + each->suffix : "";
    Error error(ErrorKind::Usage, "the suffix picks the format, and must be one of" + suffixes);
    error.file = toUtf8(target);
    throw error;
}

std::vector<std::string> packArchive(const Path& source, const Path& target, const Options& options, bool overwrite,
                                     Progress& progress) {
    const Format& format = writableFormatFor(target);
    requireKnownOptions(options, format.packOptions, format);
    PackSource files = readPackSource(source, progress);
    const std::set<std::string> own = ownOutputIn(source, target);
    std::erase_if(files.files, [&](const Import& file) { return own.contains(file.fileName); });
    const ArchivePtr archive = inFile(files.name, [&] { return format.pack(files, options, progress); });
    // Only a file whose name starts like the target's can be in a companion's way.
    StoredArchive inputs;
    const std::string stem = foldCase(withoutSuffix(toUtf8(target.filename())));
    for (const Import& file : files.files)
        if (const auto extent = file.bytes ? file.bytes->extent() : std::nullopt;
            extent && foldCase(baseName(file.fileName)).starts_with(stem))
            inputs.parts.push_back({"source", {extent->path}});
    const std::vector<Location> written = saveArchive(*archive, inputs, {target}, overwrite, progress);
    const auto isInUse = [&](const Path& file) {
        const auto isIt = [&](const Location& each) { return each.isSameAs({file}); };
        return std::ranges::any_of(written, isIt) ||
               std::ranges::any_of(inputs.parts, isIt, &StoredArchive::Part::location);
    };
    std::vector<std::string> cautions = archive->cautions();
    for (const std::string& suffix : format.imageSuffixes)
        if (const auto image = findIgnoringCase(target.parent_path(), stem + suffix); image && !isInUse(*image))
            cautions.push_back(
                fmt::format("{} is left from before and no longer matches; remove it, or make it again from {}",
                            toUtf8(image->filename()), written.back().fileName()));
    if (const std::vector<std::string> absent = listedButAbsent(files, format); !absent.empty())
        cautions.push_back(fmt::format("left out what the manifest lists but the source lacks: {}{}", absent.front(),
                                       absent.size() > 1 ? fmt::format(" and {} more", absent.size() - 1) : ""));
    return cautions;
}

std::string packSourceSignature(const Path& source, const Path& target) {
    const std::set<std::string> own = ownOutputIn(source, target);
    std::string signature;
    const auto skip = [](const Path&, const std::string&) {};
    for (const Path& file :
         std::filesystem::is_directory(source) ? listFiles(source, Progress::none(), skip) : std::vector{source})
        if (const auto stamp = os::stampOf(file); stamp && !own.contains(relativeName(file, source)))
            signature += fmt::format("{} {} {} {}\n", toUtf8(file), stamp->size, stamp->modified, stamp->identity);
    return signature;
}

} // namespace tessera
