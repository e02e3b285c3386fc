#include "core/tasks/export.h"

#include "core/archive/format.h"
#include "core/archive/game_textures.h"
#include "core/archive/picture_file.h"
#include "core/game/uses/uses.h"
#include "core/image/adjust.h"
#include "core/image/pyramid.h"
#include "core/image/texture/losses.h"
#include "core/io/streams/stash.h"
#include "core/io/system/paths.h"
#include "core/io/zip/libzip.h"
#include "core/rules/judging.h"
#include "core/tasks/gather.h"
#include "core/tasks/side_effect_check.h"
#include "core/write/write_plan.h"

#include <deque>
#include <set>

namespace tessera {
namespace {

using Item = ExportItem;
using Group = std::vector<const Item*>;

std::vector<Group> groupsOf(const std::vector<Item>& items) {
    std::vector<Group> groups;
    std::map<const void*, std::size_t> shared;
    for (const Item& item : items) {
        const void* key = item.entry->decodeGroup();
        if (const auto known = shared.find(key); known != shared.end()) {
            groups[known->second].push_back(&item);
            continue;
        }
        if (key)
            shared[key] = groups.size();
        groups.push_back({&item});
    }
    return groups;
}

Rect areaFor(const TileSource& picture, const ExportOptions& options) {
    if (options.level >= picture.levelCount())
        fail(ErrorKind::Refused, "there is no level {}; the levels are 0 to {}", options.level,
             picture.levelCount() - 1);
    const Rect bounds = picture.bounds(options.level);
    const Rect area = options.region.value_or(bounds);
    if (area.empty() || !bounds.contains(area))
        fail(ErrorKind::Refused, "the region {},{},{},{} is not inside the {}x{} picture", area.x, area.y, area.width,
             area.height, bounds.width, bounds.height);
    return area;
}

/// The role of the item's source, or else of its exported name.
TextureRole roleOfItem(const Item& item, const ExportOptions& options) {
    const TextureRole own = roleOf(options.roles, item.entry->name);
    return own != TextureRole::Unknown ? own : roleOf(options.roles, item.file);
}

/// The view, the level and the region that the options name.
Texture textureFor(const Item& item, const ExportOptions& options, const Progress& progress) {
    const std::vector<View> views = options.view.empty() ? std::vector<View>() : item.entry->otherViews();
    const auto view = std::ranges::find(views, options.view, &View::key);
    Texture texture(view != views.end() ? view->open() : item.entry->picture());
    if (item.isFirstSurface)
        texture = texture.only(0);
    // The game draws sprites with their alpha, whatever lies under it.
    if (item.entry->position)
        texture.alphaUse = AlphaUse::Transparency;
    if (options.level == 0 && !options.region)
        return texture;
    texture.isWholeFile = false;
    for (TileSourcePtr& surface : texture.surfaces) {
        if (options.level >= surface->levelCount())
            surface = withAllLevels(
                surface, options.texture.maskAlpha || options.texture.isOpaque ||
                             alphaUseFor(roleOfItem(item, options), alphaUseOf(*surface, progress)) == AlphaUse::Mask);
        surface = regionOf(surface, areaFor(*surface, options), options.level);
    }
    return texture;
}

/// Progress counts pixels. A file, whose size is not known yet, counts as one.
std::uint64_t workFor(const Entry& entry, const ExportOptions& options) {
    return entry.isFile()   ? 1
           : options.region ? options.region->size().area()
                            : entry.size.atLevel(options.level).area();
}

/// Why the file is not the kind of archive or picture that `name` says. Empty when it is.
std::string damageOf(const EntryPtr& file, const std::string& name, const Progress& progress) {
    try {
        if (!codecOfSuffix(name))
            openArchive({file->bytes(), name});
        else if (const ImageFilePtr picture = openImage(file->bytes()); !isProvenByHeader(*picture))
            decodeFully(*picture, progress);
        return {};
    } catch (const Error& error) {
        progress.throwIfCancelled();
        return error.kind == ErrorKind::Unsupported || error.kind == ErrorKind::OverLimit ? "" : error.what();
    }
}

/// A file exported as its bytes is checked only if it replaces another, or the game would load it.
Problems problemsOfCopy(const EntryPtr& file, const Location& place, const Progress& progress) {
    const std::string name = place.fileName();
    // A new file already exists at this point, but is still empty.
    const bool replacesOne = formatOfSuffix(name) && os::stampOf(place.file).value_or(os::FileStamp()).size > 0;
    if (const std::string damage = replacesOne ? damageOf(file, name, progress) : "";
        !damage.empty() && damageOf(entryOfFile(place.file), name, progress).empty())
        fail(ErrorKind::Damaged, "{}, so it does not replace the good {}", damage, name);
    return codecOfSuffix(name) && isPlaceOfTexture(place.file) ? problemsOfFileAt(file, place, progress) : Problems();
}

/// `folder` is what the items' files are relative to.
void writeGroup(const Group& group, const std::vector<Sink*>& sinks, const Path& folder, const ExportOptions& options,
                LossLog& losses, Progress& progress) {
    const auto placeOf = [&](const Item& item) { return Location{folder / toPath(item.file)}; };
    if (const Entry& first = *group.front()->entry; first.isFile()) {
        const Item& item = *group.front();
        losses.add(item.file, problemsOfCopy(item.entry, placeOf(item), progress));
        sinks.front()->copy(*first.bytes(), progress);
        return progress.advance();
    }
    std::vector<Conversion> conversions;
    std::vector<ImageOutput> streamed;
    for (const Item* item : group) {
        const Codec codec = codecOfSuffix(item->file).value_or(Codec::Png);
        Sink* sink = sinks[conversions.size()];
        const Texture texture = textureFor(*item, options, progress);
        // A DDS that is given a DDS's name, and no format, stays what it is.
        const bool keepsTraits = codec == Codec::Dds && (options.encodesDds() || (!options.codec && texture.dds()));
        TextureTarget target{.codec = codec,
                             .isForGame = codec == Codec::Dds && isPlaceOfTexture(placeOf(*item).file),
                             .isPlain = !keepsTraits};
        if (options.encodesDds() || options.texture.changesSize())
            target.role = roleOfItem(*item, options);
        TextureOptions wanted = options.texture;
        // The plain form of a picture with more than 8 bits is floats, which the game does not load.
        if (target.isForGame && target.isPlain && texture.first()->precision() != Precision::Byte) {
            target.isPlain = false;
            wanted.encoding = TextureOptions::Encoding();
            wanted.dropsMips = true;
        }
        const Conversion& conversion = conversions.emplace_back(texture, wanted, target, progress);
        if (target.isForGame || !conversion.untouchedBytes())
            losses.add(item->file, problemsAt(conversion.problems(), placeOf(*item)));
        losses.add(item->file, item->isPreview ? Problems() : conversion.losses());
        if (const std::string& key = options.view; isSurfaceKey(key) &&
                                                   std::ranges::count(item->entry->otherViews(), key, &View::key) > 0 &&
                                                   splitSurfaceKey(withoutSuffix(item->file)).second != key)
            losses.add(
                item->file,
                {warningOf(fmt::format(
                    "it is one face or slice, and goes back into that place only under a name that ends in .{}.png",
                    key))});
        if (conversion.isStreamed())
            streamed.push_back({conversion.picture().get(), sink, codec});
        else
            conversion.write(*sink, progress);
    }
    if (!streamed.empty())
        writeImages(streamed, progress);
}

/// Runs `write` for every group, and collects the failures in order.
std::vector<Error> writeAll(const std::vector<Item>& items, const ExportOptions& options, Progress& progress,
                            const std::function<void(const Group&)>& write) {
    std::uint64_t work = 0;
    for (const Item& item : items)
        work += workFor(*item.entry, options);
    progress.begin(work);

    std::vector<std::optional<Error>> failures(items.size());
    const std::function<void(const Group&)> attempt = [&](const Group& group) {
        try {
            inEntry(group.front()->entry->name, [&] { write(group); });
        } catch (const Error& error) {
            progress.throwIfCancelled();
            if (group.size() == 1)
                failures[group.front() - items.data()] = error;
            else
                for (const Item* item : group)
                    attempt({item});
        }
    };
    const std::vector<Group> groups = groupsOf(items);
    parallelFor(groups.size(), [&](std::size_t i) { attempt(groups[i]); });

    std::vector<Error> found;
    for (const std::optional<Error>& failure : failures)
        if (failure)
            found.push_back(*failure);
    return found;
}

/// A ZIP is for another program, whose form of a picture may hold less.
std::vector<std::string> exchangeLosses(const ExportPlan& plan) {
    std::map<std::string, std::vector<std::string>> namesByLabel;
    for (const Item& item : plan)
        for (const View& view : item.entry->otherViews())
            if (view.key == exchangeView)
                namesByLabel[view.label].push_back(item.entry->name);
    std::vector<std::string> warnings;
    warnings.reserve(namesByLabel.size());
    for (const auto& [label, names] : namesByLabel)
        warnings.push_back(
            fmt::format("the ZIP has {} image{} in the view \"{}\", such as {}; a folder gets the usual one",
                        names.size(), names.size() == 1 ? "" : "s", label, names.front()));
    return warnings;
}

ExportOptions withRoles(ExportOptions options, const Path& target) {
    if (!options.roles)
        options.roles = [to = game::textureRolesAround(target),
                         from =
                             options.intent.sources.empty()
                                 ? nullptr
                                 : game::textureRolesAround(options.intent.sources.front())](const std::string& name) {
            const TextureRole there = to(name);
            return there != TextureRole::Unknown ? there : roleOf(from, name);
        };
    return options;
}

WritePlan writePlanFor(const ExportOptions& options) {
    return WritePlan(options.intent, options.intent.sources.empty() ? Path() : options.intent.sources.front());
}

/// For an export that is one file.
std::unique_ptr<PlainFileSink> openOnly(const Path& file, const ExportOptions& options, ExportResult& result) {
    WritePlan writes = writePlanFor(options);
    if (const bool isWanted = writes.addExport(file); !isWanted)
        failIn(toUtf8(file), ErrorKind::Refused, "this exists already");
    result = {.files = {file}, .warnings = writes.report().warnings};
    return writes.openExport(file);
}

/// Makes the folders on the way to `file`. None may be a link, which could lead out of `root`.
void makeFoldersFor(const Path& root, const std::string& file) {
    for (std::size_t slash = file.find('/'); slash != std::string::npos; slash = file.find('/', slash + 1)) {
        const Path folder = root / toPath(file.substr(0, slash));
        if (os::isLink(folder))
            fail(ErrorKind::Refused, "{} is a link, and exports never leave their folder", toUtf8(folder));
        os::makeFolder(folder);
    }
}

} // namespace

ExportResult exportToFolder(const Archive& archive, const Entries& chosen, const Path& folder,
                            const ExportOptions& options, Progress& progress) {
    return exportToFolder(planExport(archive, chosen, options, progress), folder, options, progress);
}

ExportResult exportToFolder(const ExportPlan& plan, const Path& folder, const ExportOptions& given,
                            Progress& progress) {
    const ExportOptions options = withRoles(given, folder);
    const auto pathOf = [&](const Item& item) { return (folder / toPath(item.file)).make_preferred(); };
    WritePlan writes = writePlanFor(options);
    ExportPlan items;
    for (const Item& item : plan) {
        const bool isWanted = writes.addExport(pathOf(item));
        if (isWanted)
            items.push_back(item);
    }
    writes.requireAnswers();
    makeFolders(folder);
    if (options.onPlanned) {
        std::vector<std::string> names(items.size());
        std::ranges::transform(items, names.begin(), &Item::file);
        options.onPlanned(names);
    }

    std::vector<Location> places;
    std::ranges::transform(items, std::back_inserter(places), [&](const Item& item) { return Location{pathOf(item)}; });
    SideEffectCheck sideEffects;
    sideEffects.expect(places, SideEffectCheck::Unchecked::Archives, false, progress);

    Bytes written(items.size());
    ExportResult result{.skipped = plan.size() - items.size(), .warnings = writes.report().warnings};
    LossLog losses;
    result.failures = writeAll(items, options, progress, [&](const Group& group) {
        std::vector<std::unique_ptr<PlainFileSink>> files;
        std::vector<Sink*> sinks;
        for (const Item* item : group) {
            makeFoldersFor(folder, item->file);
            sinks.push_back(files.emplace_back(writes.openExport(pathOf(*item))).get());
        }
        writeGroup(group, sinks, folder, options, losses, progress);
        for (std::size_t i = 0; i < group.size(); ++i) {
            files[i]->finish();
            written[group[i] - items.data()] = 1;
        }
    });
    for (std::size_t i = 0; i < items.size(); ++i)
        if (written[i])
            result.files.push_back(pathOf(items[i]));
    addAll(result.warnings, losses.problems());
    addAll(result.warnings, sideEffects.newProblems(result.warnings, progress));
    return result;
}

ExportResult exportToZip(const Archive& archive, const Entries& chosen, const Path& zip, ExportOptions options,
                         Progress& progress) {
    options = withRoles(std::move(options), zip);
    ExportResult result;
    const auto file = openOnly(zip, options, result);
    const ExportPlan items = planExport(archive, chosen, options, progress);

    LossLog losses;
    if (options.view.empty()) {
        options.view = exchangeView;
        addAll(result.warnings, warningsOf(exchangeLosses(items)));
    }
    std::vector<zip::File> members(items.size());
    Stash stash;

    result.failures = writeAll(items, options, progress, [&](const Group& group) {
        std::deque<MemorySink> contents;
        std::vector<Sink*> sinks;
        while (sinks.size() < group.size())
            sinks.push_back(&contents.emplace_back());
        writeGroup(group, sinks, zip, options, losses, progress);
        for (std::size_t i = 0; i < group.size(); ++i)
            members[group[i] - items.data()] = {group[i]->file, stash.put(contents[i].take())};
    });
    std::erase_if(members, [](const zip::File& member) { return !member.bytes; });
    zip::writeFiles(members, {}, *file, progress);
    file->finish();
    addAll(result.warnings, losses.problems());
    return result;
}

ExportResult exportToFile(const EntryPtr& entry, const Path& file, const ExportOptions& given, Progress& progress) {
    const ExportOptions options = withRoles(given, file);
    ExportResult result;
    SideEffectCheck sideEffects;
    sideEffects.expect({Location{file}}, SideEffectCheck::Unchecked::Archives, false, progress);
    const auto sink = openOnly(file, options, result);
    Item item{entry, toUtf8(file.filename())};
    LossLog losses;
    inEntry(entry->name, [&] {
        if (const auto promised = codecOfSuffix(item.file);
            promised && entry->isFile() &&
            (options.changesPixels() || options.encodesDds() ||
             recogniseImage(entry->bytes()->head(imageHeadBytes)) != promised))
            item.entry = pictureEntryOf(entry);

        progress.begin(workFor(*item.entry, options));
        writeGroup({&item}, {sink.get()}, file.parent_path(), options, losses, progress);
        sink->finish();
    });
    addAll(result.warnings, losses.problems());
    addAll(result.warnings, sideEffects.newProblems(result.warnings, progress));
    return result;
}

} // namespace tessera
