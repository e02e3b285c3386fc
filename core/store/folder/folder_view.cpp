#include "core/store/folder/folder_view.h"

#include "core/archive/export_names.h"
#include "core/archive/picture_file.h"
#include "core/archive/picture_options.h"
#include "core/io/files/folder.h"
#include "core/io/streams/stash.h"
#include "core/store/folder/content.h"

#include <unordered_set>

namespace tessera {
namespace {

std::shared_ptr<FolderEntry> copyOf(const EntryPtr& entry) {
    return std::make_shared<FolderEntry>(static_cast<const FolderEntry&>(*entry));
}

void setContent(FolderEntry& file, const ByteSource& bytes, Stash& stash) {
    file.source.clear();
    file.open = [copy = stashed(bytes, stash)] { return copy; };
}

std::string storedPath(const std::string& fileName) {
    std::string name = withSlashes(fileName);
    for (std::size_t start = 0; start <= name.size();) {
        const std::string part = name.substr(start, name.find('/', start) - start);
        if (part.empty() || safeFileName(part) != part || isClutter(part))
            fail(ErrorKind::Refused, "\"{}\" is no name that a visible file can have on every system", fileName);
        start += part.size() + 1;
    }
    return name;
}

} // namespace

const Format& folderFormat() {
    static const Format row{
        .id = "folder",
        .title = "Folder",
        .kind = ArchiveKind::Container,
        .isGeneralPurpose = true,
        .abilities = {Ability::Add, Ability::Remove, Ability::Rename, Ability::Save},
        .importOptions = ddsOptions(),
        .keepsPictureFiles = true,
    };
    return row;
}

std::string FolderView::entryNameFor(const std::string& fileName) const {
    std::string name = storedPath(fileName);
    if (!codecOfSuffix(name))
        fail(ErrorKind::Refused, "\"{}\" lacks the suffix of a picture that Tessera reads, such as .dds", fileName);
    return name;
}

ArchivePtr FolderView::with(Entries files, const Problems& losses) const {
    auto next = std::make_shared<FolderView>(folder_, std::move(files));
    next->addLosses(losses);
    return next;
}

ArchivePtr FolderView::withCopies(const Entries& files) const {
    std::unordered_set<std::string> taken;
    for (const EntryPtr& entry : entries_)
        taken.insert(nameKey(entry->name));
    Entries copies;
    Stash stash;
    for (const EntryPtr& file : files) {
        if (taken.contains(nameKey(file->name)))
            continue;
        const auto copy = std::make_shared<FolderEntry>();
        copy->name = storedPath(file->name);
        setContent(*copy, *file->bytes(), stash);
        copies.push_back(copy);
    }
    return with(entriesWith(copies));
}

ArchivePtr FolderView::without(const EntryIds& ids, Progress&) const {
    return with(entriesWithout(ids));
}

ArchivePtr FolderView::withNames(const NewNames& names) const {
    Entries files = entries_;
    LossLog losses;
    Stash stash;
    for (const auto& [id, name] : names) {
        const EntryPtr& old = entries_[indexOf(id)];
        const auto file = copyOf(old);
        file->name = name;
        if (codecOfSuffix(old->name) != codecOfSuffix(name)) {
            Progress progress;
            const TextureTarget target{.isForGame = isForGame(name)};
            setContent(*file, *contentFor(name, {old->name, old->bytes()}, nullptr, {}, target, losses, progress),
                       stash);
        }
        files[indexOf(id)] = file;
    }
    return with(std::move(files), losses.problems());
}

ArchivePtr FolderView::add(const Imports& imports, const Options& options, Progress& progress) const {
    Entries made;
    // Several faces may go into one file.
    std::map<EntryId, std::shared_ptr<FolderEntry>> replaced;
    LossLog losses;
    Stash stash;
    for (const Import& incoming : imports) {
        progress.throwIfCancelled();
        auto file = std::make_shared<FolderEntry>();
        if (incoming.replaces)
            file =
                replaced.try_emplace(*incoming.replaces, copyOf(entries_[indexOf(*incoming.replaces)])).first->second;
        else
            file->name = entryNameFor(*incoming.entryName);
        const ByteSourcePtr old = incoming.replaces ? file->bytes() : nullptr;
        const TextureTarget target{.isForGame = isForGame(file->name)};
        const ByteSourcePtr bytes = contentFor(file->name, incoming, old, options, target, losses, progress);
        // Opened only to check it, since a damaged file must not replace a picture.
        if (!incoming.isConverted)
            inFile(incoming.origin(), [&] { openImage(bytes); });
        setContent(*file, *bytes, stash);
        made.push_back(file);
    }
    return with(entriesWith(made), losses.problems());
}

} // namespace tessera
