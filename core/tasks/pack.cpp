#include "core/tasks/pack.h"

#include "core/archive/game_textures.h"
#include "core/archive/picture_file.h"
#include "core/archive/picture_options.h"
#include "core/game/uses/uses.h"
#include "core/io/error.h"
#include "core/io/files/folder.h"
#include "core/store/remastered.h"
#include "core/store/stored_archive.h"
#include "core/tasks/save.h"

#include <set>

namespace tessera {
namespace {

/// The files of an earlier build inside the source folder, which must not be packed themselves.
std::set<std::string> ownOutputIn(const Path& folder, const Path& target) {
    if (!isFolder(folder) || !isFile(target) || !isInside(target, folder))
        return {};
    const auto nameOf = [real = os::realPath(folder)](const Path& file) {
        return relativeName(os::realPath(file), real);
    };
    std::set<std::string> names{nameOf(target)};
    try {
        for (const StoredArchive::Part& part : openStored({target}).parts)
            names.insert(nameOf(part.location.file));
    } catch (const Error&) {
        // A file that does not open has no known companions.
    }
    return names;
}

/// Warnings about the source's data, other than pixels, that this format cannot store.
std::vector<std::string> droppedInPacking(const PackSource& source, const Format& format) {
    std::vector<std::string> warnings = source.warnings;
    std::ranges::move(leftOutOfPack(source, format), std::back_inserter(warnings));
    if (format.isTrained && manifestFor(source, format) && !source.files.front().original)
        warnings.emplace_back("these pictures were decoded from a set, and lose a little more in being trained again");
    // A ZIP takes the manifest of another format as one more file.
    if (!source.manifest || manifestFor(source, format) || (format.isGeneralPurpose && source.manifestFile))
        return warnings;
    if (std::ranges::none_of(source.files, [](const Import& file) { return file.original != nullptr; }))
        warnings.emplace_back("the manifest is for another format, so its exact names, flags and palettes are dropped, "
                              "and with them any transparency that only it records");
    if (std::string dropped = droppedSettings(source.files); !dropped.empty())
        warnings.push_back(std::move(dropped));
    std::vector<std::string> renamed;
    for (const Import& file : source.files)
        if (file.original && !file.original->isFile() && withoutSuffix(file.fileName) != file.original->exportName())
            renamed.push_back(fmt::format("{} (now {})", file.original->name, withoutSuffix(file.fileName)));
    if (!renamed.empty())
        warnings.push_back("these names could not be kept: " + listText(renamed));
    return warnings;
}

void requireKnownManifest(const PackSource& source, const Path& path, const Format& format) {
    if (source.isOtherManifest && !format.followsOtherManifest)
        failIn(toUtf8(path), ErrorKind::Refused,
               "this is no manifest of Tessera's, and only an NTC set is built from another");
}

} // namespace

const Format& suggestedFormat(const PackSource& source) {
    const auto first = [](const auto& fits) {
        const auto found =
            std::ranges::find_if(formats(), [&](const Format* each) { return each->pack && fits(*each); });
        return found == formats().end() ? nullptr : *found;
    };
    if (source.isOneImage)
        return *formatOfSuffix(codecOfSuffix(source.name) == Codec::Dds ? "a.png" : "a.dds");
    if (const Format* named = first([&](const Format& each) {
            return source.isOtherManifest ? each.followsOtherManifest : manifestFor(source, each) != nullptr;
        }))
        return *named;
    if (std::ranges::count(source.files, remastered::modFile, &Import::fileName) > 0)
        return *formatOfSuffix("any.zip");
    // A DDS or any other file of a game shows that the source is not a set of sprites.
    const auto isForGame = [](const Import& file) {
        const std::string suffix = suffixOf(file.fileName);
        return foldCase(file.fileName).starts_with("data/") || suffix == ".dds" || suffix == ".alo" || suffix == ".mtd";
    };
    const bool isOfFiles =
        std::ranges::any_of(source.files, isForGame) || std::ranges::none_of(source.files, isPicture);
    return *first([&](const Format& each) { return isOfFiles ? each.holdsFiles() : each.isAtlas(); });
}

PackContents packContents(const PackSource& source, const Format& format) {
    requireKnownManifest(source, toPath(source.name), format);
    if (format.isPicture())
        onlyTexture(source, format);
    PackContents contents{.warnings = droppedInPacking(source, format)};
    for (const PackItem& item : packItems(source, format))
        contents.files.push_back(item.import.fileName);
    return contents;
}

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

PackReport packArchive(const Path& source, const Path& target, const Options& options, Intent intent,
                       Progress& progress, const UnsavedArchives& unsaved) {
    const Format& format = writableFormatFor(target);
    requireKnownOptions(options, packOptionsOf(format), format);
    intent.target = locate(target);
    // Some builds take minutes, so ask as many questions as possible first.
    WritePlan early(intent, source);
    early.write({*intent.target}, nullptr);
    early.requireAnswers();

    PackSource files = readPackSource(source, progress, unsaved);
    const std::set<std::string> own = ownOutputIn(source, target);
    std::erase_if(files.files, [&](const Import& file) { return own.contains(file.fileName); });
    requireKnownManifest(files, source, format);
    files.isForGame = intent.target->isMember() || isPlaceOfTexture(target);
    const TextureRoles roles = game::textureRolesAround(intent.target->file);
    for (Import& file : files.files)
        file.roles = roles;
    if (format.isPicture() && isGameTexture(toUtf8(target)))
        files.role = roles(toUtf8(target.filename()));
    const auto losses = std::make_shared<LossLog>();
    if (!format.keepsPictureFiles)
        for (Import& file : files.files)
            file = asPixelsFor(format, std::move(file), {}, options, losses);
    const ArchivePtr archive = inFile(files.name, [&] { return format.pack(files, options, progress); });

    // Only a file whose name starts like the target's can be in a companion's way.
    StoredArchive inputs;
    const std::string stem = foldCase(withoutSuffix(toUtf8(target.filename())));
    for (const Import& file : files.files)
        if (const auto extent = file.bytes ? file.bytes->extent() : std::nullopt;
            extent && foldCase(baseName(file.fileName)).starts_with(stem))
            inputs.parts.push_back({"source", {extent->path}});
    PackReport report{planSave(archive, inputs, intent, progress).commit(progress), archive->report()};
    if (const auto* measured = archive->as<Measured>())
        report.measured = measured->results();
    addAll(report.warnings, losses->problems());
    addAll(report.warnings, warningsOf(droppedInPacking(files, format)));
    return report;
}

std::string packSourceSignature(const Path& named, const Path& target) {
    const Path source = isManifestSource(named) ? os::absolutePath(named).parent_path() : named;
    const std::set<std::string> own = ownOutputIn(source, target);
    std::string signature;
    const auto skip = [](const Path&, const std::string&) {};
    for (const Path& file :
         isFolder(source)
             ? listFiles(source, Progress::none(), {skip, [&](const Path& link) { return isInside(link, source); }})
             : std::vector{locate(source).file})
        if (const auto stamp = os::stampOf(file); stamp && !own.contains(relativeName(file, source)))
            signature += fmt::format("{} {}\n", toUtf8(file), stamp->hash(0));
    return signature;
}

} // namespace tessera
