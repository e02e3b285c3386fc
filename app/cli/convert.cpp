#include "core/tasks/convert.h"

#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "core/archive/game_textures.h"
#include "core/archive/picture_file.h"
#include "core/archive/picture_options.h"
#include "core/game/uses/uses.h"
#include "core/io/files/folder.h"
#include "core/io/streams/file_source.h"
#include "core/io/streams/spool.h"
#include "core/store/folder/folder_view.h"
#include "core/tasks/choosing.h"
#include "core/tasks/side_effect_check.h"
#include "core/write/folder_plan.h"

namespace tessera::cli {
namespace {

/// Converts pictures archive by archive, and keeps what there is to say of them.
class Converter {
public:
    Converter(const Arguments& arguments, Progress& progress)
        : arguments_(arguments), choices_{arguments.options, !arguments.codec.empty(),
                                          game::textureRolesAround(locate(toPath(arguments.file)).file)},
          progress_(progress) {}

    /// An atlas's image may lie in another folder or MEG than the atlas.
    void skipImagesOfAtlasesAmong(const Entries& files) {
        std::unordered_set<std::string> names;
        for (const std::string& image : atlasImagesAmong({}, files))
            names.emplace(baseName(image));
        choices_.roles = [names, others = choices_.roles](const std::string& name) {
            return names.contains(nameKey(baseName(name))) ? TextureRole::AtlasImage : others(name);
        };
    }

    void skip(const std::string& name, std::string why) {
        warnings_.emplace_back(warningOf(std::move(why))).file = name;
    }

    /// `prefix` leads their names in the report.
    ArchivePtr convert(const Archive& archive, const Entries& chosen, const std::string& prefix = {}) {
        std::vector<Convertible> pictures = convertiblesAmong(chosen, archive.entries(), archive.format(), warnings_);
        std::vector<Converted> results(pictures.size());
        progress_.begin(pictures.size());
        parallelFor(pictures.size(), [&](std::size_t i) {
            pictures[i].isForGame = archive.isForGame(pictures[i].name);
            results[i] = converted(pictures[i], choices_, stash_, progress_);
            progress_.advance();
        });
        for (const Converted& result : results) {
            ++seen_;
            seesDds_ |= suffixOf(result.name) == ".dds";
            addAll(warnings_, result.warnings);
            if (result.isChanged())
                changed_.push_back({prefix + result.source.name, prefix + result.name, result.bytesBefore,
                                    result.bytesAfter, result.picture()->size(), result.source.isFile});
        }
        return withConverted(archive, results, progress_);
    }

    void requirePictures() const {
        if (seen_ == 0 && warnings_.empty())
            fail(ErrorKind::Refused, "there are no {}pictures here", arguments_.items.empty() ? "" : "matching ");
    }

    const Problems& warnings() const { return warnings_; }

    void report() const {
        if (seen_ > 0 && !seesDds_ && std::ranges::any_of(ddsOptions(), [&](const Option& option) {
                return isSet(arguments_.options, option.key);
            }))
            warn("the DDS options had no effect, since none of these is a DDS; --format dds makes files so");
        std::uint64_t before = 0, after = 0;
        Json listed = Json::array();
        for (const Change& change : changed_) {
            before += change.before;
            after += change.after;
            listed.push_back({{"name", change.name},
                              {"new_name", change.newName},
                              {"width", change.size.width},
                              {"height", change.size.height},
                              {"bytes_before", change.before},
                              {"bytes_after", change.after}});
            if (!arguments_.json)
                print(fmt::format("{}{}: {}x{}{}", change.name,
                                  change.newName == change.name ? "" : " -> " + change.newName, change.size.width,
                                  change.size.height,
                                  change.isFile ? fmt::format(", {} -> {} bytes", change.before, change.after) : ""));
        }
        if (arguments_.json)
            return printJson({{"converted", listed}, {"bytes_before", before}, {"bytes_after", after}});
        print(fmt::format("{} {} of {}{}", arguments_.dryRun ? "Would convert" : "Converted", changed_.size(),
                          counted(seen_, "picture", "pictures"),
                          before == 0 ? "" : fmt::format(": {} bytes before, {} after", before, after)));
    }

private:
    struct Change {
        std::string name;
        std::string newName;
        std::uint64_t before;
        std::uint64_t after;
        Size size;
        bool isFile;
    };

    const Arguments& arguments_;
    ConvertChoices choices_;
    Progress& progress_;
    Stash stash_;
    std::vector<Change> changed_;
    Problems warnings_;
    std::size_t seen_ = 0;
    bool seesDds_ = false;
};

/// Just the files beside that one, since what lies below them may be a whole disk.
ArchivePtr viewBeside(const FolderState& state) {
    Entries files;
    for (const os::FolderItem& item : settledItemsOf(state.root())) {
        const auto file = std::make_shared<FolderEntry>();
        file->name = item.name;
        file->source = state.root() / toPath(item.name);
        file->id = state.idOf(file->source);
        file->open = [path = file->source] { return referToFile(path); };
        if (!item.isFolder)
            files.push_back(file);
    }
    return std::make_shared<FolderView>(state.root(), std::move(files));
}

/// The loose pictures, and those in each MEG, which is then one more file that changes.
ArchivePtr convertedFolder(const Archive& view, const std::vector<std::string>& patterns, Converter& converter,
                           Progress& progress) {
    std::set<std::string> unmatched(patterns.begin(), patterns.end());
    const auto chosenOf = [&](const Archive& archive, const std::string& prefix) {
        Entries chosen;
        std::ranges::copy_if(archive.entries(), std::back_inserter(chosen), [&](const EntryPtr& entry) {
            const auto reaches = [&](const std::string& pattern) {
                const bool isReached = reachOf(pattern, *entry, prefix + entry->exportName()) != Reach::None;
                unmatched.erase(isReached ? pattern : "");
                return isReached;
            };
            return codecOfSuffix(entry->name) && (patterns.empty() || std::ranges::count_if(patterns, reaches) > 0);
        });
        return chosen;
    };
    const auto isLink = [&](const EntryPtr& file) {
        const bool isOne = os::isLink(static_cast<const FolderEntry&>(*file).source);
        if (isOne)
            converter.skip(file->name, "it is a link, and is passed over; it breaks if its file gets another name");
        return isOne;
    };
    std::vector<std::pair<EntryPtr, ArchivePtr>> containers;
    Entries everything = view.entries();
    // A ZIP may be a backup, and is changed only when it is named.
    for (const EntryPtr& file : view.entries()) {
        if (const Format* format = formatOfSuffix(file->name);
            !format || !format->holdsFiles() || format->isGeneralPurpose || isLink(file))
            continue;
        containers.emplace_back(file, inFile(file->name, [&] { return openArchive({file->bytes(), file->name}); }));
        std::ranges::copy(containers.back().second->entries(), std::back_inserter(everything));
    }
    converter.skipImagesOfAtlasesAmong(everything);
    Entries loose = chosenOf(view, "");
    std::erase_if(loose, isLink);
    ArchivePtr result = converter.convert(view, loose);
    for (const auto& container : containers) {
        const EntryPtr& file = container.first;
        const ArchivePtr& old = container.second;
        inFile(file->name, [&] {
            const ArchivePtr made = converter.convert(*old, chosenOf(*old, file->name + "/"), file->name + "/");
            if (made != old)
                result = result->withImports(
                    {{.fileName = file->name,
                      .bytes = spooled(made->files({}, progress).front().write, file->name, progress),
                      .replaces = file->id,
                      .isConverted = true}},
                    {}, progress);
        });
    }
    converter.requirePictures();
    for (const std::string& pattern : unmatched)
        warn(fmt::format("no picture matches \"{}\"", pattern));
    return result;
}

void convertLoose(const Arguments& arguments, const Path& path, Converter& converter, Progress& progress) {
    const bool isOneFile = !isFolder(path);
    FolderState state(os::realPath(isOneFile ? os::absolutePath(path).parent_path() : path));
    const ArchivePtr view = isOneFile ? viewBeside(state) : state.view({}, progress);
    ArchivePtr result;
    if (isOneFile) {
        // Throws when there is no such file.
        referToFile(path);
        const auto exact = std::ranges::find(view->entries(), toUtf8(path.filename()), &Entry::name);
        result =
            converter.convert(*view, {exact != view->entries().end() ? *exact : view->named(toUtf8(path.filename()))});
    } else {
        result = convertedFolder(*view, arguments.items, converter, progress);
    }
    warnOf(converter.warnings());
    if (arguments.dryRun || result == view)
        return;
    state.shown = state.stepFor(*view, *result, nullptr, progress);
    std::vector<Location> places;
    for (const auto& [file, change] : state.unsaved())
        if (change.after)
            places.push_back({file});
    SideEffectCheck sideEffects;
    sideEffects.expect(places, SideEffectCheck::Unchecked::None, arguments.codec.empty(), progress);
    const SaveReport report = planFolderSave(state, arguments.intent(), progress).writes.commit(progress);
    warnOf(report.warnings);
    warnOf(sideEffects.newProblems(converter.warnings(), progress));
}

void convertInArchive(const Arguments& arguments, const Location& place, Converter& converter, Progress& progress) {
    const bool namesPicture = place.isMember() && codecOfSuffix(place.member);
    const StoredArchive stored = namesPicture ? openStored({place.file}) : arguments.open();
    const Archive& archive = *stored.archive;
    Chosen chosen{archive.entries()};
    if (namesPicture)
        chosen.entries = {archive.named(place.member)};
    else if (!arguments.items.empty())
        chosen = entriesToChange(archive, arguments.items);
    std::ranges::for_each(chosen.warnings, warn);
    if (!arguments.codec.empty() && !archive.format().holdsFiles())
        fail(ErrorKind::Usage, "--format is for files, and this holds only pixels");
    const ArchivePtr result = converter.convert(archive, chosen.entries);
    converter.requirePictures();
    // The save speaks of what is amiss in the new files.
    Problems losses = converter.warnings();
    std::erase_if(losses, [&](const Problem& each) { return !arguments.dryRun && !each.code.empty(); });
    warnOf(losses);
    if (!arguments.dryRun && result != stored.archive)
        saveEdit(arguments, stored, *result, progress);
}

} // namespace

ExitCode convert(const Arguments& arguments, Progress& progress) {
    textureOptionsOf(arguments.options);
    if (arguments.codec.empty() && !changesPictures(arguments.options))
        fail(ErrorKind::Usage, "say what to change, such as --dds-format auto, --max-side 1024 or --format dds");
    Converter converter(arguments, progress);
    const Path path = toPath(arguments.file);
    const Location place = isFolder(path) ? Location{path} : locate(path);
    const bool isPicture = !isFolder(path) && codecOfSuffix(place.fileName());
    if (isPicture && !arguments.items.empty())
        fail(ErrorKind::Usage, "this is one picture, and holds no others to choose from");
    if (isFolder(path) || (isPicture && !place.isMember()))
        convertLoose(arguments, isPicture && os::isLink(path) ? os::realPath(path) : path, converter, progress);
    else
        convertInArchive(arguments, place, converter, progress);
    converter.report();
    return Success;
}

} // namespace tessera::cli
