#include "core/tasks/check.h"

#include "core/archive/format.h"
#include "core/image/codecs/image_file.h"
#include "core/io/error.h"
#include "core/io/files/folder.h"
#include "core/store/folder_scan.h"
#include "core/store/remastered.h"
#include "core/tasks/mod_check.h"
#include "core/tasks/mod_repair.h"
#include "core/tasks/save.h"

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
    Checker(const Location& root, const CheckOptions& options, Progress& progress)
        : root_(root.file), options_(options), progress_(progress) {
        const bool hasHints = options.chain.game || options.chain.parents || !options.chain.variant.empty();
        if (options.modFolder)
            mod_ = options.modFolder;
        else if (isFolder(root_) && (hasHints || game::looksLikeModOrGame(root_)))
            mod_ = root_;
        else if (hasHints)
            mod_ = game::folderAboveData(root_);
        if (hasHints && !mod_)
            failIn(root.text(), ErrorKind::Usage, "a game, parent or variant was named, but this file lies in no mod");
        if (mod_ && options.fix && !game::belongsToOtherGame(*mod_))
            guard_ = installOf(*mod_);
    }

    void checkFile(const Location& location) {
        CheckedFile file{location};
        StoredArchive stored;
        try {
            stored = inspect(file);
        } catch (...) {
            progress_.throwIfCancelled();
            file.problems.push_back(problemOfUnopened(location, inFolder_));
        }
        for (const EntryPtr& member : stored.archive ? stored.archive->entries() : Entries())
            if (isTooDeepToOpen(*member, file.location))
                file.problems.push_back(
                    {Severity::Warning, "unsupported", "it lies too deep inside other archives to be checked", member});
        files_.push_back({file.location, detached(std::move(file.problems)), detached(std::move(file.fixed)),
                          file.written, file.warnings});
        const ArchivePtr& archive = stored.archive;
        // The game loads nothing from a ZIP, so a mod's XML says nothing about an atlas in one.
        if (archive && archive->format().isAtlas() && (options_.modFolder || !isZipName(toUtf8(location.file))))
            atlases_.push_back(stored);
        for (const EntryPtr& member : archive ? nestedArchivesOf(*archive, file.location) : Entries())
            checkFile({location.file, member->name});
    }

    void checkFolder(const Path& folder) {
        inFolder_ = true;
        for (const FoundFile& found : scanFolder(folder, progress_))
            checkFound(found);
    }

    void checkFound(const FoundFile& found) {
        inFolder_ = true;
        if (found.format)
            checkFile({found.path});
        else
            files_.push_back({Location{found.path}, {{Severity::Error, "unreadable", found.failure}}});
    }

    const std::vector<CheckedFile>& files() const { return files_; }

    std::vector<CheckedFile> finish() {
        // Loose files beat members, and one whole atlas wins in each mod.
        std::ranges::stable_sort(atlases_, {}, [](const StoredArchive& atlas) { return atlas.location.isMember(); });
        const bool isNamed = options_.modFolder || (mod_ && !inFolder_);
        const auto modOf = [this](const StoredArchive& atlas) {
            const std::optional<Path> own = game::folderAboveData(atlas.location.file);
            return own && isInside(*own, root_) ? own : std::nullopt;
        };
        // The XML of the mods in a folder says nothing about an atlas that lies beside them.
        const bool holdsMods = std::ranges::any_of(
            atlases_, [&](const StoredArchive& atlas) { return isCommandBar(atlas) && modOf(atlas); });
        for (const StoredArchive& atlas : atlases_)
            if (isCommandBar(atlas) && (isNamed || (inFolder_ && (modOf(atlas) || !holdsMods))))
                checkModOnce(isNamed ? *mod_ : modOf(atlas).value_or(root_), {options_.fix, atlas, isNamed});
        if (isNamed && atlases_.empty())
            files_.push_back({Location{root_},
                              {{Severity::Error, "unreadable", "there is no atlas here to check the XML against"}}});
        else if (mod_)
            checkModOnce(*mod_, {options_.fix, std::nullopt, isNamed});
        return std::move(files_);
    }

private:
    bool isCommandBar(const StoredArchive& atlas) const {
        const std::string name = atlas.location.fileName();
        return equalsIgnoringCase(name, atlas.archive->format().gameFileName) ||
               (atlases_.size() == 1 && (options_.modFolder || !equalsIgnoringCase(name, remastered::atlasName)));
    }

    game::InstallPtr installOf(const Path& mod) const {
        // The hints are about the mod that was named, and not about others that lie below it.
        const bool isTheNamed = mod_ && isSameFile(mod, *mod_);
        return std::make_shared<game::Install>(
            game::findChain(mod, isTheNamed ? options_.chain : game::ChainHints{options_.chain.game}), progress_);
    }

    void checkModOnce(const Path& folder, const ModCheck& how) {
        const bool isFirstTime = checkedMods_.insert(os::realPath(folder)).second;
        if (!isFirstTime)
            return;
        if (!game::belongsToOtherGame(folder)) {
            ModCheck allowed = how;
            allowed.fix &= !guard_ || isSameFile(folder, *mod_) || !guard_->layers()->isProtected(folder);
            // A fresh install, since repairs may have changed its files.
            const game::InstallPtr install = installOf(folder);
            try {
                files_.push_back(checkMod(install, allowed, progress_));
                if (!files_.back().written.empty())
                    *options_.mounts = {};
            } catch (const Error& error) {
                progress_.throwIfCancelled();
                files_.push_back({Location{folder}, {{Severity::Error, "unreadable", describe(error)}}});
            }
        } else if (mod_) {
            files_.push_back(
                {Location{folder},
                 {{Severity::Warning, "other-game",
                   "this folder belongs to another game than Empire at War, so no icons were looked up"}}});
            files_.back().isMod = true;
        }
    }

    /// Returns the destination; nothing when the file is the game's or a parent's and the mod cannot take it.
    std::optional<Location> saveRepair(const ArchivePtr& repaired, const StoredArchive& stored, CheckedFile& file) {
        const Intent intent{.answers = {{Question::Kind::StaleCopy, Answer::No}},
                            .mod = guard_ ? guard_->layers() : nullptr};
        try {
            const SaveReport report = planSave(repaired, stored, intent, progress_).commit(progress_);
            *options_.mounts = {};
            file.written = report.written;
            file.warnings = report.warnings;
            return destinationOf(stored, intent.mod);
        } catch (const Error& error) {
            if (error.kind != ErrorKind::Refused && error.kind != ErrorKind::Exists)
                throw;
            file.problems.push_back({Severity::Warning, "not-repaired", describe(error)});
            return std::nullopt;
        }
    }

    StoredArchive inspect(CheckedFile& file) {
        // A folder's scan has left out the images that belong to archives.
        StoredArchive stored =
            inFolder_ && codecOfSuffix(file.location.fileName())
                ? openAlone(file.location, options_.mounts)
                : openStored(file.location, inFolder_ ? std::nullopt : options_.image, options_.mounts);
        file.location = stored.location;
        KnownContents none;
        file.problems = checkStored(stored, progress_, options_.isQuick ? &none : nullptr);
        ArchivePtr repaired = options_.fix ? stored.archive->repaired(progress_) : stored.archive;
        const auto target = repaired == stored.archive ? std::nullopt : saveRepair(repaired, stored, file);
        if (!target)
            return stored;
        StoredArchive saved = openStored(*target, *target == stored.location ? stored.image : std::nullopt);
        file.fixed = std::exchange(file.problems, checkStored(saved, progress_));
        const auto keyOf = [](const Problem& problem) {
            return std::pair(problem.code, problem.entry ? problem.entry->name : "");
        };
        std::set<std::pair<std::string, std::string>> left;
        std::ranges::transform(file.problems, std::inserter(left, left.end()), keyOf);
        std::erase_if(file.fixed,
                      [&](const Problem& problem) { return !problem.fixable || left.contains(keyOf(problem)); });
        return saved;
    }

    Path root_;
    const CheckOptions& options_;
    Progress& progress_;
    bool inFolder_ = false;
    std::vector<CheckedFile> files_;
    std::vector<StoredArchive> atlases_;
    /// The mod that was named, or that the path is.
    std::optional<Path> mod_;
    /// Says which files a repair must leave alone.
    game::InstallPtr guard_;
    std::set<Path> checkedMods_;
};

} // namespace

std::vector<CheckedFile> checkPath(const Location& location, const CheckOptions& options, Progress& progress) {
    Checker checker(location, options, progress);
    if (isFolder(location.file))
        checker.checkFolder(location.file);
    else
        checker.checkFile(location);
    return checker.finish();
}

std::vector<CheckedFile> checkFound(const FoundFile& file, const CheckOptions& options, Progress& progress) {
    Checker checker({file.path}, options, progress);
    checker.checkFound(file);
    return checker.files();
}

Problem problemOfUnopened(const Location& location, bool isInFolder) {
    Error error = currentError();
    if (error.file == location.text() || error.file == location.member)
        error.file.clear();
    // A game folder holds other kinds of file under the same suffixes.
    const bool isForeign = isInFolder && error.kind == ErrorKind::Unsupported;
    return {isForeign ? Severity::Warning : Severity::Error, isForeign ? "unsupported" : "unreadable", describe(error)};
}

} // namespace tessera
