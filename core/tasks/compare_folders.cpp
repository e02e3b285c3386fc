#include "core/tasks/compare_folders.h"

#include "core/archive/format.h"
#include "core/image/codecs/image_file.h"
#include "core/io/files/folder.h"
#include "core/store/folder_scan.h"
#include "core/store/mount.h"
#include "core/store/stored_archive.h"
#include "core/tasks/gather.h"

namespace tessera {

namespace {

struct ComparedFolder {
    ComparedFolder(Path top, const Progress& progress) : folder(std::move(top)) {
        for (const Path& path : listFiles(folder, progress)) {
            const EntryPtr file = entryOfFile(relativeName(path, folder), [path] { return readAt({path}); });
            if (codecOfSuffix(file->name))
                pictures.emplace(nameKey(file->name), file);
            else if (formatOfSuffix(file->name) && isLookedInto({path}))
                archives.push_back(file);
        }
    }

    Path pathOf(const Entry& file) const { return folder / toPath(file.name); }

    /// The pictures that are named like the image of that atlas, and so are not compared as loose ones.
    Entries imagesBeside(const Entry& archive) const {
        Entries images;
        for (const std::string& suffix : formatOfSuffix(archive.name)->imageSuffixes) {
            const auto [first, end] = pictures.equal_range(nameKey(withoutSuffix(archive.name) + suffix));
            std::transform(first, end, std::back_inserter(images), [](const auto& each) { return each.second; });
        }
        return images;
    }

    Path folder;
    MountCachePtr mounts = std::make_shared<MountCache>();
    Entries archives;
    /// By the keys of their names.
    std::multimap<std::string, EntryPtr> pictures;
};

/// The content of one archive to compare. Empty where a side lacks the archive.
struct ComparedContent {
    Entries entries;
    /// Compared as whole files.
    Entries files;
};

/// Its entries, and the images beside it that it does not use. Throws when it cannot be opened.
ComparedContent openedContent(const ComparedFolder& side, const EntryPtr& archive) {
    if (!archive)
        return {};
    const StoredArchive stored = openWithPixels({side.pathOf(*archive)}, {}, side.mounts);
    Entries unused = side.imagesBeside(*archive);
    std::erase_if(unused, [&](const EntryPtr& image) { return isAmong(side.pathOf(*image), stored.parts); });
    return {stored.archive->entries(), std::move(unused)};
}

ComparedContent unopenedContent(const ComparedFolder& side, const EntryPtr& archive) {
    if (!archive)
        return {};
    Entries files = side.imagesBeside(*archive);
    files.push_back(archive);
    return {{}, std::move(files)};
}

/// Either is null where that side has none.
struct ArchivePair {
    EntryPtr before;
    EntryPtr after;
};

std::map<PairingKey, ArchivePair> pairsAmong(const Entries& before, const Entries& after) {
    std::map<PairingKey, ArchivePair> pairs;
    const std::vector<PairingKey> oldKeys = pairingKeys(before, after);
    for (std::size_t i = 0; i < before.size(); ++i)
        pairs[oldKeys[i]].before = before[i];
    const std::vector<PairingKey> newKeys = pairingKeys(after, before);
    for (std::size_t i = 0; i < after.size(); ++i)
        pairs[newKeys[i]].after = after[i];
    return pairs;
}

std::vector<Difference> compareArchives(const ComparedFolder& before, const ComparedFolder& after,
                                        const ArchivePair& pair, Progress& progress) {
    ComparedContent older;
    ComparedContent newer;
    try {
        older = openedContent(before, pair.before);
        newer = openedContent(after, pair.after);
    } catch (const Error&) {
        progress.throwIfCancelled();
        older = unopenedContent(before, pair.before);
        newer = unopenedContent(after, pair.after);
    }
    std::vector<Difference> differences = compareEntries(older.entries, newer.entries, progress);
    for (Difference& difference : differences)
        difference.place = (pair.after ? pair.after : pair.before)->name + "/";
    std::ranges::move(compareEntries(older.files, newer.files, progress), std::back_inserter(differences));
    return differences;
}

} // namespace

std::vector<Difference> compareFolders(const Path& before, const Path& after, Progress& progress) {
    const Entries oldPictures = entriesToCompare(before, nullptr, progress);
    const Entries newPictures = entriesToCompare(after, nullptr, progress);
    const ComparedFolder older(before, progress);
    const ComparedFolder newer(after, progress);
    const std::map<PairingKey, ArchivePair> archives = pairsAmong(older.archives, newer.archives);
    if (oldPictures.empty() && newPictures.empty() && archives.empty())
        fail(ErrorKind::Refused, "neither {} nor {} holds a picture or an archive", toUtf8(before), toUtf8(after));
    std::vector<Difference> differences = compareEntries(oldPictures, newPictures, progress);
    for (const auto& [key, pair] : archives)
        std::ranges::move(compareArchives(older, newer, pair, progress), std::back_inserter(differences));
    return differences;
}

} // namespace tessera
