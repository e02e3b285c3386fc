#include "core/tasks/gather.h"

#include "core/archive/atlas.h"
#include "core/archive/format.h"
#include "core/io/file_source.h"
#include "core/store/folder_scan.h"

namespace tessera {
namespace {

struct LooseFile final : Entry {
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

} // namespace

EntryPtr entryOfFile(std::string name, std::function<ByteSourcePtr()> open) {
    auto entry = std::make_shared<LooseFile>();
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
        homes.push_back({file});
        sources.push_back(file);
        return;
    }
    try {
        const StoredArchive stored = openWithPixels({file});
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
            homes.push_back(entry->isFile() ? Location{location.file, entry->name} : location);
        } else if (isNestedArchive(*entry)) {
            try {
                const StoredArchive inner = openInside(archive, location.file, entry->id);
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
        facts.isAmiss = !file->notes().empty() || (entry.isFile() && suffixProblem(entry.name, file->codec()));
    } else if (const Settings settings = entry.settings(); settings.contains("palette")) {
        facts.encoding = "palette, " + settings.at("palette");
    }
    return facts;
}

} // namespace tessera
