#include "core/tasks/export.h"

#include "core/archive/export_names.h"
#include "core/image/pyramid.h"
#include "core/io/json.h"
#include "core/io/zip_file.h"

#include <deque>

namespace tessera {
namespace {

struct Item {
    EntryPtr entry;
    std::string file;
};
using Group = std::vector<const Item*>;

std::vector<Item> planItems(const Archive& archive, const Entries& chosen, const ExportOptions& options) {
    Entries all = archive.entries();
    std::map<EntryId, std::size_t> indices = indexById(all);
    for (const EntryPtr& entry : chosen)
        if (indices.emplace(entry->id, all.size()).second)
            all.push_back(entry);
    const std::vector<std::string> files = exportFileNames(all, options.codec);
    std::vector<Item> items;
    for (const EntryPtr& entry : chosen.empty() ? all : chosen)
        items.push_back({entry, files[indices[entry->id]]});

    if (!chosen.empty() || options.level != 0 || options.region)
        return items;
    Json manifest;
    archive.describeIn(manifest, files);
    if (!manifest.is_null()) {
        auto entry = std::make_shared<SimpleEntry>();
        entry->openBytes = [text = jsonText(manifest)] { return memorySource({text.begin(), text.end()}); };
        items.push_back({entry, manifestName});
    }
    return items;
}

std::vector<Group> groupsOf(const std::vector<Item>& items) {
    std::vector<Group> groups;
    std::map<const void*, std::size_t> shared;
    for (const Item& item : items) {
        const void* key = item.entry->decodeGroup();
        const std::size_t index = key ? shared.emplace(key, groups.size()).first->second : groups.size();
        groups.resize(std::max(groups.size(), index + 1));
        groups[index].push_back(&item);
    }
    return groups;
}

TileSourcePtr pictureFor(const Entry& entry, const ExportOptions& options) {
    const std::vector<View> views = options.view.empty() ? std::vector<View>() : entry.otherViews();
    const auto view = std::ranges::find(views, options.view, &View::key);
    const TileSourcePtr picture = view != views.end() ? view->open() : entry.picture();
    return options.level < picture->levelCount() ? picture : withAllLevels(picture);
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

/// Progress counts pixels. A file, whose size is not known yet, counts as one.
std::uint64_t workFor(const Entry& entry, const ExportOptions& options) {
    return entry.isFile()   ? 1
           : options.region ? options.region->size().area()
                            : entry.size.atLevel(options.level).area();
}

void writeGroup(const Group& group, const std::vector<Sink*>& sinks, const ExportOptions& options, Progress& progress) {
    if (const Entry& first = *group.front()->entry; first.isFile()) {
        sinks.front()->copy(*first.bytes(), progress);
        return progress.advance();
    }
    std::vector<TileSourcePtr> pictures;
    std::vector<ImageOutput> outputs;
    for (const Item* item : group) {
        pictures.push_back(pictureFor(*item->entry, options));
        outputs.push_back(
            {pictures.back().get(), sinks[outputs.size()], codecOfSuffix(item->file).value_or(Codec::Png)});
    }
    writeImages(outputs, options.level, areaFor(*pictures.front(), options), progress);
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

bool somethingIsAt(const Path& path) {
    std::error_code ignored;
    return std::filesystem::exists(std::filesystem::symlink_status(path, ignored));
}

void requireAbsent(const Path& path) {
    if (somethingIsAt(path))
        inFile(toUtf8(path), [] { fail(ErrorKind::Exists, "this file exists already"); });
}

void requireNotSource(const Path& path, const ExportOptions& options) {
    if (std::error_code ignored; options.overwrite && std::filesystem::equivalent(path, options.source, ignored))
        inFile(toUtf8(path), [] { fail(ErrorKind::Refused, "this is the file being read, and would be overwritten"); });
}

/// Makes the folders on the way to `file`. None may be a link, which could lead out of `root`.
void makeFoldersFor(const Path& root, const std::string& file) {
    for (std::size_t slash = file.find('/'); slash != std::string::npos; slash = file.find('/', slash + 1)) {
        const Path folder = root / toPath(file.substr(0, slash));
        std::error_code ignored;
        std::filesystem::create_directory(folder, ignored);
        if (std::filesystem::is_symlink(folder, ignored))
            fail(ErrorKind::Refused, "{} is a link, and exports never leave their folder", toUtf8(folder));
    }
}

} // namespace

ExportResult exportToFolder(const Archive& archive, const Entries& chosen, const Path& folder,
                            const ExportOptions& options, Progress& progress) {
    archive.requirePixels();
    const std::vector<Item> items = planItems(archive, chosen, options);
    const auto pathOf = [&](const Item& item) { return (folder / toPath(item.file)).make_preferred(); };
    if (!std::filesystem::create_directories(folder) && !options.overwrite)
        for (const Item& item : items)
            requireAbsent(pathOf(item));

    Bytes written(items.size());
    ExportResult result;
    result.failures = writeAll(items, options, progress, [&](const Group& group) {
        std::deque<PlainFileSink> files;
        std::vector<Sink*> sinks;
        for (const Item* item : group) {
            makeFoldersFor(folder, item->file);
            requireNotSource(pathOf(*item), options);
            sinks.push_back(&files.emplace_back(pathOf(*item), options.overwrite));
        }
        writeGroup(group, sinks, options, progress);
        for (std::size_t i = 0; i < group.size(); ++i) {
            files[i].finish();
            written[group[i] - items.data()] = 1;
        }
    });
    for (std::size_t i = 0; i < items.size(); ++i)
        if (written[i])
            result.files.push_back(pathOf(items[i]));
    return result;
}

ExportResult exportToZip(const Archive& archive, const Entries& chosen, const Path& zip, ExportOptions options,
                         Progress& progress) {
    archive.requirePixels();
    if (!options.overwrite)
        requireAbsent(zip);
    if (options.view.empty())
        options.view = exchangeView;
    const std::vector<Item> items = planItems(archive, chosen, options);
    std::vector<ZipMember> members(items.size());
    ExportResult result{{zip}};
    result.failures = writeAll(items, options, progress, [&](const Group& group) {
        std::deque<MemorySink> contents;
        std::vector<Sink*> sinks;
        while (sinks.size() < group.size())
            sinks.push_back(&contents.emplace_back());
        writeGroup(group, sinks, options, progress);
        for (std::size_t i = 0; i < group.size(); ++i)
            members[group[i] - items.data()] = {group[i]->file, memorySource(contents[i].take())};
    });
    std::erase_if(members, [](const ZipMember& member) { return !member.bytes; });
    PlainFileSink file(zip, options.overwrite);
    writeZip(members, file);
    file.finish();
    return result;
}

void exportToFile(const Entry& entry, const Path& file, const ExportOptions& options, Progress& progress) {
    if (!options.overwrite)
        requireAbsent(file);
    requireNotSource(file, options);
    // Borrowed: the item does not outlive this call.
    const Item item{EntryPtr(EntryPtr(), &entry), toUtf8(file.filename())};
    PlainFileSink sink(file, options.overwrite);
    progress.begin(workFor(entry, options));
    inEntry(entry.name, [&] { writeGroup({&item}, {&sink}, options, progress); });
    sink.finish();
}

EntryPtr entryOfView(const View& view, std::string name) {
    auto entry = std::make_shared<SimpleEntry>();
    TileSourcePtr picture = view.open();
    entry->name = std::move(name);
    entry->size = picture->size();
    entry->holdsFloats = picture->precision() == Precision::Float;
    entry->openPicture = [picture] { return picture; };
    return entry;
}

} // namespace tessera
