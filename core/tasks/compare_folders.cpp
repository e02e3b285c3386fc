#include "core/tasks/compare_folders.h"

#include "core/archive/format.h"
#include "core/image/codecs/image_file.h"
#include "core/io/files/folder.h"
#include "core/store/mount.h"
#include "core/store/stored_archive.h"
#include "core/tasks/gather.h"

namespace tessera {

namespace {

/// Either file is empty where that side has none.
struct ArchivePair {
    std::string name;
    Path before;
    Path after;
};

/// By their paths in any case.
std::map<std::string, ArchivePair> archivesIn(const Path& before, const Path& after, const Progress& progress) {
    std::map<std::string, ArchivePair> pairs;
    const auto collect = [&](const Path& folder, Path ArchivePair::*side) {
        for (const Path& file : listFiles(folder, progress)) {
            const std::string name = relativeName(file, folder);
            if (codecOfSuffix(name) || !formatOfSuffix(name))
                continue;
            // Of two whose names differ only in case, the second goes by its exact name.
            const bool isTaken = !(pairs[nameKey(name)].*side).empty();
            ArchivePair& pair = pairs[isTaken ? "/" + name : nameKey(name)];
            pair.name = name;
            pair.*side = file;
        }
    };
    collect(before, &ArchivePair::before);
    collect(after, &ArchivePair::after);
    return pairs;
}

std::vector<Difference> compareArchives(const ArchivePair& pair, Progress& progress) {
    const auto entriesOf = [](const Path& file) {
        return file.empty() ? Entries() : openWithPixels({file}).archive->entries();
    };
    const auto asOneFile = [&](const Path& file) {
        return file.empty() ? Entries() : Entries{entryOfFile(pair.name, [file] { return readAt({file}); })};
    };
    try {
        std::vector<Difference> differences = compareEntries(entriesOf(pair.before), entriesOf(pair.after), progress);
        for (Difference& difference : differences)
            difference.place = pair.name + "/";
        return differences;
    } catch (const Error&) {
        // One that cannot be opened is compared by its bytes.
        progress.throwIfCancelled();
        return compareEntries(asOneFile(pair.before), asOneFile(pair.after), progress);
    }
}

} // namespace

std::vector<Difference> compareFolders(const Path& before, const Path& after, Progress& progress) {
    const Entries oldPictures = entriesToCompare(before, nullptr, progress);
    const Entries newPictures = entriesToCompare(after, nullptr, progress);
    const std::map<std::string, ArchivePair> archives = archivesIn(before, after, progress);
    if (oldPictures.empty() && newPictures.empty() && archives.empty())
        fail(ErrorKind::Refused, "neither {} nor {} holds a picture or an archive", toUtf8(before), toUtf8(after));
    std::vector<Difference> differences = compareEntries(oldPictures, newPictures, progress);
    for (const auto& [key, pair] : archives)
        std::ranges::move(compareArchives(pair, progress), std::back_inserter(differences));
    return differences;
}

} // namespace tessera
