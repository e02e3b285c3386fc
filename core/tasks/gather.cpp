#include "core/tasks/gather.h"

#include "core/archive/atlas.h"
#include "core/archive/export_names.h"
#include "core/archive/format.h"
#include "core/image/stored_value.h"
#include "core/io/streams/file_source.h"
#include "core/store/folder_scan.h"

#include <set>

namespace tessera {
namespace {

struct FileEntry final : Entry {
    std::function<ByteSourcePtr()> open;

    bool isFile() const override { return true; }
    ByteSourcePtr bytes() const override { return open(); }
    TileSourcePtr picture() const override { return codecOfSuffix(name) ? openImage(bytes()) : nullptr; }
};

std::string joined(const std::string& folder, const std::string& name) {
    if (name.empty() || name == ".")
        return folder;
    return folder.empty() ? name : folder + "/" + name;
}

/// `surfaceKey` names a face or slice of `source`, or is empty.
bool showsSame(const Entry& copy, const Entry& source, const std::string& surfaceKey) {
    try {
        const TileSourcePtr picture = source.picture();
        const auto* file = dynamic_cast<const ImageFile*>(picture.get());
        const int surface = file ? surfaceWithKey(*file, surfaceKey).value_or(0) : 0;
        return copy.picture()->size() == picture->size() &&
               copy.picture()->readAll() == surfaceOf(picture, surface)->readAll();
    } catch (const Error&) {
        // The export says what is wrong with it.
        return false;
    }
}

} // namespace

EntryPtr entryOfFile(std::string name, std::function<ByteSourcePtr()> open) {
    auto entry = std::make_shared<FileEntry>();
    entry->name = std::move(name);
    entry->open = std::move(open);
    return entry;
}

EntryPtr entryOfFile(const Path& file) {
    return entryOfFile(toUtf8(file.filename()), [file] { return openFile(file); });
}

void PictureCollection::addFolder(const Path& folder, const std::string& into, const Progress& progress) {
    for (const FoundFile& found : scanFolder(folder, progress)) {
        if (found.format) {
            addFile(found.path, joined(into, relativeName(found.path.parent_path(), folder)), progress);
        } else {
            failures.emplace_back(ErrorKind::Io, found.failure).file = toUtf8(found.path);
        }
    }
}

void PictureCollection::addFile(const Path& file, const std::string& into, const Progress& progress) {
    const std::string name = toUtf8(file.filename());
    if (codecOfSuffix(name)) {
        pictures.push_back({entryOfFile(file), into});
        locations.push_back({file});
        sources.push_back(file);
        return;
    }
    try {
        const StoredArchive stored = openWithPixels({file}, {}, mounts_);
        for (const StoredArchive::Part& part : stored.parts)
            sources.push_back(part.location.file);
        addArchive(stored.archive, stored.location, into, progress);
    } catch (const Error& error) {
        progress.throwIfCancelled();
        failures.push_back(error);
    }
}

void PictureCollection::addArchive(const ArchivePtr& archive, const Location& location, const std::string& into,
                                   const Progress& progress) {
    const std::string folder = archive->format().isPicture() ? into : joined(into, withoutSuffix(location.fileName()));
    for (const EntryPtr& entry : archive->entries()) {
        progress.throwIfCancelled();
        if (!entry->isFile() || codecOfSuffix(entry->name)) {
            pictures.push_back({entry, folder});
            locations.push_back(entry->isFile() ? location.inside(entry->name) : location);
        } else if (isNestedArchive(*entry, location) && isLookedInto({location.file, entry->name})) {
            try {
                const StoredArchive inner = openInside(archive, location.file, entry->id, {}, mounts_);
                inFile(inner.location.text(), [&] { requirePixels(*inner.archive); });
                const std::string path = entry->exportName();
                addArchive(
                    inner.archive, inner.location,
                    joined(folder, path.substr(0, std::max<std::size_t>(path.size() - baseName(path).size(), 1) - 1)),
                    progress);
            } catch (const Error& error) {
                progress.throwIfCancelled();
                failures.push_back(error);
            }
        }
    }
}

void PictureCollection::keep(const std::vector<bool>& isKept) {
    PlacedEntries keptPictures;
    std::vector<Location> keptLocations;
    std::set<Path> unread;
    for (std::size_t i = 0; i < pictures.size(); ++i) {
        if (isKept[i]) {
            keptPictures.push_back(std::move(pictures[i]));
            keptLocations.push_back(std::move(locations[i]));
        } else if (pictures[i].entry->isFile() && !locations[i].isMember()) {
            unread.insert(locations[i].file);
        }
    }
    pictures = std::move(keptPictures);
    locations = std::move(keptLocations);
    std::erase_if(sources, [&](const Path& file) { return unread.contains(file); });
}

void PictureCollection::keepIf(const std::function<bool(const PlacedEntry&)>& isWanted) {
    std::vector<bool> isKept(pictures.size());
    std::transform(pictures.begin(), pictures.end(), isKept.begin(), isWanted);
    keep(isKept);
}

void PictureCollection::leaveOutEarlierOutput(const Path& folder, const ExportOptions& options) {
    if (!isFolder(folder))
        return;
    // Walking up the folders for each of thousands of files would be slow.
    std::map<Path, bool> isBelow;
    std::vector<bool> liesInOutput;
    for (const Location& location : locations) {
        const auto [known, isNew] = isBelow.try_emplace(location.file.parent_path());
        known->second = isNew ? isInside(location.file, folder) : known->second;
        liesInOutput.push_back(known->second);
    }

    const auto stemOf = [](const PlacedEntry& each) {
        const std::string name = each.entry->exportName();
        return nameKey(joined(each.folder, each.entry->isFile() ? withoutSuffix(name) : safeFileName(name)));
    };
    const auto couldBeOutput = [&](std::size_t i) {
        return liesInOutput[i] && pictures[i].entry->isFile() && !locations[i].isMember() &&
               (codecOfSuffix(pictures[i].entry->name) == options.codec.value_or(Codec::Png) ||
                (!options.codec && pictureEntryOf(pictures[i].entry)->holdsFloats));
    };
    // A folder that holds anything else is one of the user's own.
    bool hasOwnFolder = std::ranges::count(liesInOutput, false) > 0;
    for (std::size_t i = 0; i < pictures.size(); ++i)
        hasOwnFolder &= !liesInOutput[i] || couldBeOutput(i);
    std::map<std::string, EntryPtr> exported;
    for (std::size_t i = 0; i < pictures.size(); ++i)
        if (!couldBeOutput(i))
            exported.emplace(stemOf(pictures[i]), pictures[i].entry);
    // In the user's own folder, a file counts as an earlier export only if it has exactly the pixels of the source of
    // its name.
    const auto isOutput = [&](std::size_t i) {
        const auto [stem, surface] = splitSurfaceKey(stemOf(pictures[i]));
        const auto source = couldBeOutput(i) ? exported.find(stem) : exported.end();
        return source != exported.end() && showsSame(*pictures[i].entry, *source->second, surface);
    };
    std::vector<bool> isKept(pictures.size());
    for (std::size_t i = 0; i < pictures.size(); ++i)
        isKept[i] = hasOwnFolder ? !liesInOutput[i] || pictures[i].folder.empty() : !isOutput(i);
    keep(isKept);
}

PictureFacts factsOf(const Entry& entry) {
    PictureFacts facts{entry.size, {}, 1, entry.isFile() ? entry.bytes()->size() : 0};
    if (!entry.isFile() && entry.size.empty())
        return facts;
    const TileSourcePtr picture = entry.picture();
    if (!picture)
        return facts;
    facts.size = picture->size();
    facts.levels = picture->levelCount();
    if (const auto* file = dynamic_cast<const ImageFile*>(picture.get())) {
        facts.encoding = file->encoding();
        facts.bytes = file->bytes()->size();
        facts.isCompressed = file->isLossy();
        facts.hasWarning = !file->problems().empty() || (entry.isFile() && suffixProblem(entry.name, file->codec()));
    } else if (const auto* stored = dynamic_cast<const StoredPixels*>(picture.get())) {
        std::tie(facts.encoding, facts.bytes) = stored->storage();
    }
    return facts;
}

} // namespace tessera
