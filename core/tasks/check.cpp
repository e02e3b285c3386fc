#include "core/tasks/check.h"

#include "core/archive/format.h"
#include "core/image/codecs/image_file.h"
#include "core/io/error.h"
#include "core/io/folder.h"
#include "core/store/folder_scan.h"
#include "core/store/saving.h"

#include <set>
#include <utility>

namespace tessera {
namespace {

/// Copies the entries' names only, so that a long report keeps no files open.
Problems detached(Problems problems) {
    for (Problem& problem : problems) {
        if (problem.entry) {
            auto name = std::make_shared<SimpleEntry>();
            name->id = problem.entry->id;
            name->name = problem.entry->name;
            problem.entry = std::move(name);
        }
    }
    return problems;
}

class Checker {
public:
    Checker(const CheckOptions& options, Progress& progress) : options_(options), progress_(progress) {}

    void checkFile(const Location& location) {
        CheckedFile file{location};
        ArchivePtr archive;
        try {
            archive = inspect(file);
        } catch (...) {
            progress_.throwIfCancelled();
            Error error = currentError();
            if (error.file == location.text())
                error.file.clear();
            // A game folder holds other kinds of file under the same suffixes.
            const bool foreign = inFolder_ && error.kind == ErrorKind::Unsupported;
            file.problems.push_back({foreign ? Severity::Warning : Severity::Error,
                                     foreign ? "unsupported" : "unreadable", describe(error)});
        }
        files_.push_back(
            {file.location, detached(std::move(file.problems)), detached(std::move(file.fixed)), file.written});
        if (archive && archive->format().findMissing)
            atlases_.emplace_back(files_.size() - 1, archive);
        for (const EntryPtr& member : archive ? archive->entries() : Entries())
            if (isNestedArchive(*member))
                checkFile({location.file, member->name});
    }

    void checkFolder(const Path& folder) {
        inFolder_ = true;
        for (const FoundFile& found : scanFolder(folder, progress_)) {
            if (found.format)
                checkFile({found.path});
            else
                files_.push_back({{found.path}, {{Severity::Error, "unreadable", found.failure}}});
        }
    }

    std::vector<CheckedFile> finish(const Path& root) {
        if (options_.modFolder && atlases_.empty())
            files_.push_back(
                {{root}, {{Severity::Error, "unreadable", "there is no atlas here to check the XML against"}}});
        // Loose files beat members, and one whole atlas wins in each mod.
        std::ranges::stable_sort(atlases_, {},
                                 [&](const auto& atlas) { return !files_[atlas.first].location.member.empty(); });
        std::set<Path> searched;
        for (const auto& [index, archive] : atlases_) {
            CheckedFile& file = files_[index];
            const bool isTheGames =
                atlases_.size() == 1 || equalsIgnoringCase(file.location.fileName(), archive->format().gameFileName);
            if (!isTheGames || (!inFolder_ && !options_.modFolder))
                continue;
            const std::optional<Path> own = modFolderOf(file.location);
            const bool ownIsInside = own && !isSameFile(*own, root) && isInside(*own, root);
            const Path folder = options_.modFolder.value_or(ownIsInside ? *own : root);
            if (!searched.insert(folder).second)
                continue;
            // A folder without XML is worth a word only when it was named as a mod.
            std::ranges::copy_if(
                archive->format().findMissing(*archive, folder, progress_), std::back_inserter(file.problems),
                [&](const Problem& problem) { return options_.modFolder || problem.code != "no-xml"; });
        }
        return std::move(files_);
    }

private:
    ArchivePtr inspect(CheckedFile& file) {
        // A folder's scan has left out the images that belong to archives.
        const StoredArchive stored = inFolder_ && codecOfSuffix(file.location.fileName())
                                         ? openAlone(file.location)
                                         : openStored(file.location, inFolder_ ? std::nullopt : options_.image);
        file.location = stored.location;
        file.problems = checkStored(stored, progress_);
        ArchivePtr repaired = options_.fix ? stored.archive->repaired(progress_) : stored.archive;
        if (repaired == stored.archive)
            return repaired;
        file.written = saveArchive(*repaired, stored, stored.location, {}, progress_).written;
        const StoredArchive saved = openStored(stored.location, stored.image);
        file.fixed = std::exchange(file.problems, checkStored(saved, progress_));
        const auto keyOf = [](const Problem& problem) {
            return std::pair(problem.code, problem.entry ? problem.entry->name : "");
        };
        std::set<std::pair<std::string, std::string>> left;
        std::ranges::transform(file.problems, std::inserter(left, left.end()), keyOf);
        std::erase_if(file.fixed,
                      [&](const Problem& problem) { return !problem.fixable || left.contains(keyOf(problem)); });
        return saved.archive;
    }

    const CheckOptions& options_;
    Progress& progress_;
    bool inFolder_ = false;
    std::vector<CheckedFile> files_;
    std::vector<std::pair<std::size_t, ArchivePtr>> atlases_;
};

} // namespace

Problems checkStored(const StoredArchive& stored, Progress& progress) {
    Problems problems = checkArchive(*stored.archive, progress);
    std::ranges::move(stored.placeProblems(), std::back_inserter(problems));
    return problems;
}

std::vector<CheckedFile> checkPath(const Location& location, const CheckOptions& options, Progress& progress) {
    Checker checker(options, progress);
    if (isFolder(location.file))
        checker.checkFolder(location.file);
    else
        checker.checkFile(location);
    return checker.finish(location.file);
}

} // namespace tessera
