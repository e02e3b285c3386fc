#include "core/tasks/compare_folders.h"

#include "core/archive/format.h"
#include "core/archive/picture_file.h"
#include "core/image/codecs/image_file.h"
#include "core/io/files/folder.h"
#include "core/store/mount.h"
#include "core/store/stored_archive.h"
#include "core/tasks/gather.h"

namespace tessera {

namespace {

/// The files below a folder, by their paths from there.
using FilesByName = std::map<std::string, Path>;

FilesByName filesIn(const Path& folder, const Progress& progress) {
    FilesByName files;
    for (const Path& file : listFiles(folder, progress))
        files.emplace(relativeName(file, folder), file);
    return files;
}

/// The archive's path in each folder. Either is empty where that side has none.
struct ArchivePair {
    std::string before;
    std::string after;
};

/// By their paths in any case.
std::map<std::string, ArchivePair> archivesAmong(const FilesByName& before, const FilesByName& after) {
    std::map<std::string, ArchivePair> pairs;
    const auto collect = [&](const FilesByName& files, std::string ArchivePair::*side) {
        for (const auto& [name, file] : files) {
            if (codecOfSuffix(name) || !formatOfSuffix(name))
                continue;
            // Of two whose names differ only in case, the second goes by its exact name.
            const bool isTaken = !(pairs[nameKey(name)].*side).empty();
            pairs[isTaken ? "/" + name : nameKey(name)].*side = name;
        }
    };
    collect(before, &ArchivePair::before);
    collect(after, &ArchivePair::after);
    return pairs;
}

Entries entriesOfArchive(const FilesByName& files, const std::string& archive) {
    return archive.empty() ? Entries() : openWithPixels({files.at(archive)}).archive->entries();
}

/// The archive's own file, and for an atlas its images, which do not count as loose pictures.
Entries filesOfArchive(const FilesByName& files, const std::string& archive) {
    const std::unordered_set<std::string> images = atlasImagesAmong({Import{archive}}, {});
    Entries entries;
    for (const auto& [name, file] : files)
        if (name == archive || images.contains(nameKey(name)))
            entries.push_back(entryOfFile(name, [path = file] { return readAt({path}); }));
    return entries;
}

std::vector<Difference> compareArchives(const FilesByName& before, const FilesByName& after, const ArchivePair& pair,
                                        Progress& progress) {
    try {
        std::vector<Difference> differences =
            compareEntries(entriesOfArchive(before, pair.before), entriesOfArchive(after, pair.after), progress);
        for (Difference& difference : differences)
            difference.place = (pair.after.empty() ? pair.before : pair.after) + "/";
        return differences;
    } catch (const Error&) {
        // If either cannot be opened, their files are compared.
        progress.throwIfCancelled();
        return compareEntries(filesOfArchive(before, pair.before), filesOfArchive(after, pair.after), progress);
    }
}

} // namespace

std::vector<Difference> compareFolders(const Path& before, const Path& after, Progress& progress) {
    const Entries oldPictures = entriesToCompare(before, nullptr, progress);
    const Entries newPictures = entriesToCompare(after, nullptr, progress);
    const FilesByName oldFiles = filesIn(before, progress);
    const FilesByName newFiles = filesIn(after, progress);
    const std::map<std::string, ArchivePair> archives = archivesAmong(oldFiles, newFiles);
    if (oldPictures.empty() && newPictures.empty() && archives.empty())
        fail(ErrorKind::Refused, "neither {} nor {} holds a picture or an archive", toUtf8(before), toUtf8(after));
    std::vector<Difference> differences = compareEntries(oldPictures, newPictures, progress);
    for (const auto& [key, pair] : archives)
        std::ranges::move(compareArchives(oldFiles, newFiles, pair, progress), std::back_inserter(differences));
    return differences;
}

} // namespace tessera
