#include "app/cli/git_atlases.h"

#include "core/archive/format.h"
#include "core/tasks/merge.h"

namespace tessera::cli {
namespace {

constexpr const char* mergeByHand = R"(use "tessera-cli merge --base" on copies of the three versions)";

/// Both ids are empty where there is no such atlas.
struct Version {
    FilePair paths;
    FilePair ids;
};

/// Git keeps three versions only of a file in conflict, and may have taken the atlas's other file from either side. So
/// they come from the commits, where git names those.
class SideFinder {
public:
    SideFinder(const GitRepository& git, const FilePair& paths, const Conflicts& conflicts, Progress& progress)
        : git_(git), paths_(paths), progress_(progress) {
        for (const auto& [path, stages] : {std::pair{paths.directory, &directory_}, {paths.image, &image_}}) {
            const auto found = conflicts.find(path);
            if (found == conflicts.end())
                continue;
            if (found->second[1].empty() || found->second[2].empty())
                failIn(
                    path, ErrorKind::Refused,
                    R"(only one side has this file here. If the other moved it, merge the two with "tessera-cli merge --base"; then keep one pair with "git add", and drop the other with "git rm")");
            *stages = found->second;
        }
    }

    MergeSides find() const {
        if (!git_.idOf("MERGE_HEAD").empty()) {
            if (const auto sides = sidesIn("HEAD", "MERGE_HEAD"))
                return withBase(*sides, baseOf({"MERGE_HEAD", "HEAD"}));
        } else if (const auto picked = sidesOfPick()) {
            return *picked;
        }
        if (!directory_ || !image_)
            fail(ErrorKind::Refused,
                 "git has three versions of only one of its files, and names no commit for the other; {}", mergeByHand);
        const auto stage = [&](std::size_t i) { return Version{paths_, {(*directory_)[i], (*image_)[i]}}; };
        return withBase({stage(1), stage(2)}, open(stage(0)));
    }

private:
    using Sides = std::pair<Version, Version>;

    MergeSides withBase(const Sides& sides, ArchivePtr base) const {
        MergeSides all{std::move(base), open(sides.first), open(sides.second), sides.first.ids, sides.second.ids};
        if (!all.ours || !all.theirs)
            fail(ErrorKind::Refused, "{} side lacks this atlas", all.ours ? "their" : "our");
        return all;
    }

    /// For a cherry-pick, a revert or a rebase. Git does not say which parent of a merge commit was meant.
    std::optional<MergeSides> sidesOfPick() const {
        std::vector<std::pair<Sides, Version>> fitting;
        for (const std::string commit : {"CHERRY_PICK_HEAD", "REVERT_HEAD", "REBASE_HEAD"}) {
            const bool isRevert = commit == "REVERT_HEAD";
            for (const std::string& parent :
                 git_.idOf(commit).empty() ? std::vector<std::string>() : git_.ask({"rev-parse", commit + "^@"}))
                if (const auto sides = sidesIn("HEAD", isRevert ? parent : commit))
                    if (const Version base = versionIn(isRevert ? commit : parent); fits(base, 0))
                        fitting.emplace_back(*sides, base);
            if (!fitting.empty())
                break;
        }
        const auto isAsFirst = [&](const std::pair<Sides, Version>& each) {
            return each.second.ids == fitting.front().second.ids &&
                   each.first.second.ids == fitting.front().first.second.ids;
        };
        if (fitting.empty() || !std::ranges::all_of(fitting, isAsFirst))
            return std::nullopt;
        return withBase(fitting.front().first, open(fitting.front().second));
    }

    bool fits(const Version& version, std::size_t stage) const {
        return (!directory_ || (*directory_)[stage] == version.ids.directory) &&
               (!image_ || (*image_)[stage] == version.ids.image);
    }

    /// Whether the history of each side leads from the present path back to that one, or still has it there.
    bool wasMovedFrom(const FilePair& old) const {
        const auto leadsBack = [&](const std::string& side, const std::string& path, const std::string& oldPath) {
            const std::vector<std::string> names =
                git_.ask({"-c", "core.quotePath=false", "log", "--follow", "--format=", "--name-only",
                          "--no-show-signature", side, "--", path});
            return std::ranges::count(names, oldPath) > 0;
        };
        return std::ranges::all_of(std::array{"HEAD", "MERGE_HEAD", "CHERRY_PICK_HEAD"}, [&](const std::string& side) {
            return git_.idOf(side).empty() || !git_.idOf(side + ":" + old.directory).empty() ||
                   leadsBack(side, paths_.directory, old.directory) || leadsBack(side, paths_.image, old.image);
        });
    }

    /// Nothing unless the files in conflict are those of these commits.
    std::optional<Sides> sidesIn(const std::string& ours, const std::string& theirs) const {
        if (git_.idOf(theirs).empty())
            return std::nullopt;
        const Sides sides{versionIn(ours), versionIn(theirs)};
        return fits(sides.first, 1) && fits(sides.second, 2) ? std::optional(sides) : std::nullopt;
    }

    /// Under its present path, or under the one that it has been moved from.
    Version versionIn(const std::string& commit) const {
        const std::vector<FilePair> atlases = atlasesAmong(git_.filesIn(commit));
        const auto versionAt = [&](const FilePair& at) {
            return Version{
                at,
                {git_.idOf(commit + ":" + at.directory), at.image.empty() ? "" : git_.idOf(commit + ":" + at.image)}};
        };
        if (const auto same = std::ranges::find(atlases, paths_.directory, &FilePair::directory); same != atlases.end())
            return versionAt(*same);
        const std::vector<std::string> present = git_.files(false);
        std::vector<Version> gone;
        for (const FilePair& atlas : atlases)
            if (!std::ranges::binary_search(present, atlas.directory))
                gone.push_back(versionAt(atlas));
        for (const Version& version : gone)
            if (directory_ && std::ranges::count(*directory_, version.ids.directory) > 0)
                return version;
        for (const Version& version : gone)
            if (wasMovedFrom(version.paths))
                return version;
        if (!gone.empty())
            fail(ErrorKind::Refused, "it may have been moved from {}, and git does not say; {}",
                 gone.front().paths.directory, mergeByHand);
        return {};
    }

    ArchivePtr open(const Version& version) const {
        const auto& [paths, ids] = version;
        if (ids.directory.empty() && ids.image.empty())
            return nullptr;
        if (ids.directory.empty() || ids.image.empty())
            fail(ErrorKind::Refused, "one of its versions has only one of the two files; {}", mergeByHand);
        return openPair(paths, git_.read(ids.directory, paths.directory), git_.read(ids.image, paths.image));
    }

    /// What the first commit and all the others started from. Several merge bases are merged in their turn, as git
    /// does.
    ArchivePtr baseOf(std::vector<std::string> commits) const {
        commits.insert(commits.begin(), {"merge-base", "--all"});
        std::vector<std::string> merged;
        ArchivePtr base;
        for (const std::string& commit : git_.ask(commits)) {
            merged.insert(merged.begin(), commit);
            const ArchivePtr next = open(versionIn(commit));
            if (!base || !next) {
                base = base ? base : next;
                continue;
            }
            Merge merge(base, *next, paths_.directory, baseOf(merged).get(), progress_);
            if (!merge.conflicts().empty())
                fail(ErrorKind::Refused, "the branches have several merge bases, which disagree about {}; {}",
                     merge.conflicts().front().name(), mergeByHand);
            base = merge.result(progress_);
        }
        return base;
    }

    const GitRepository& git_;
    const FilePair& paths_;
    Progress& progress_;
    /// Nothing for a file that is not in conflict.
    std::optional<GitRepository::Stages> directory_;
    std::optional<GitRepository::Stages> image_;
};

} // namespace

/// The image is empty for a directory that has none among the files.
std::vector<FilePair> atlasesAmong(const std::vector<std::string>& files) {
    std::map<std::string, std::string> byKey;
    for (const std::string& file : files)
        byKey.emplace(foldCase(file), file);
    std::vector<FilePair> atlases;
    for (const std::string& file : files) {
        const Format* format = formatOfSuffix(file);
        if (!format || !format->isAtlas())
            continue;
        FilePair& atlas = atlases.emplace_back(FilePair{file});
        for (const std::string& suffix : format->imageSuffixes) {
            const std::string usual = withoutSuffix(file) + suffix;
            if (const auto found = byKey.find(foldCase(usual)); found != byKey.end() && atlas.image.empty())
                atlas.image = std::ranges::binary_search(files, usual) ? usual : found->second;
        }
    }
    return atlases;
}

ArchivePtr openPair(const FilePair& paths, const ByteSourcePtr& directory, const ByteSourcePtr& image) {
    const auto companion = [&](const std::string& role) { return role == suffixOf(paths.image) ? image : nullptr; };
    return openArchive({directory, std::string(baseName(paths.directory)), companion});
}

MergeSides sidesOf(const GitRepository& git, const FilePair& paths, const Conflicts& conflicts, Progress& progress) {
    return SideFinder(git, paths, conflicts, progress).find();
}

} // namespace tessera::cli
