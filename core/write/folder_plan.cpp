#include "core/write/folder_plan.h"

#include <set>

namespace tessera {
namespace {

/// Works out the moves that take the files from what they hold now to what the changes want.
class MovePlanner {
public:
    MovePlanner(FolderPlan& plan, ContentStore& contents, Question::Kind conflict)
        : plan_(plan), contents_(contents), conflict_(conflict) {}

    void plan(const FileChanges& changes, Progress& progress) {
        readDisk(changes, progress);
        for (auto& [path, place] : places_)
            if (place.change.after && place.change.after->isLink())
                place.wanted = linkOrFile(path, place.change.after);
        for (const auto& [path, place] : places_)
            if (place.wanted && !place.wanted->isLink())
                wantedContents_.insert(place.wanted->content);
        for (auto& [path, place] : places_)
            settleConflict(path, place);
        if (plan_.writes.asks(conflict_))
            return;
        // The first pass gives each path its own file; only the second takes any file with the same content.
        for (const bool takesAnySource : {false, true})
            for (auto& [path, place] : places_)
                if (place.needsFile())
                    rename(path, place, takesAnySource);
        for (auto& [path, place] : places_)
            if (place.needsFile())
                write(path, place);
        for (auto& [path, place] : places_)
            if (place.isLeaving())
                takeAway(path, place);
        for (const auto& [path, place] : places_)
            if (place.isTaken || place.isFilled)
                record(path, place.now, place.wanted);
    }

private:
    struct Place {
        FileChange change;
        LooseFilePtr now;
        LooseFilePtr wanted;
        /// Whether its present file is another program's, and is to be kept beside it.
        bool keepsOther = false;
        /// Whether a move takes its present file, and whether one brings the wanted one.
        bool isTaken = false;
        bool isFilled = false;

        bool isSettled() const { return isSameOnDisk(now, wanted); }
        bool isLeaving() const { return now && !isSettled() && !isTaken; }
        bool needsFile() const { return wanted && !isSettled() && !isFilled; }
    };

    /// A content, or the text of a link.
    using SourceKey = std::pair<ContentPtr, Path>;
    static SourceKey sourceKey(const LooseFile& file) { return {file.isLink() ? nullptr : file.content, file.link}; }

    void readDisk(const FileChanges& changes, Progress& progress) {
        std::multimap<std::string, Path> vacated;
        for (const auto& [path, change] : changes)
            if (change.before)
                vacated.emplace(foldCase(toUtf8(path)), path);
        progress.begin(changes.size());
        for (const auto& [path, change] : changes) {
            if (isFolder(path))
                failIn(toUtf8(path), ErrorKind::Io, "cannot save: this is not a file");
            // Where names ignore case, the new spelling of a file finds that file under its old one.
            const auto other = change.before ? vacated.end() : vacated.find(foldCase(toUtf8(path)));
            const bool isRespelt = other != vacated.end() && !os::isLink(path) && isSamePlace(path, other->second);
            const auto stamp = os::stampOf(path);
            const LooseFilePtr now = isRespelt ? nullptr : readLooseFile(path, 0, contents_, progress);
            places_[path] = {change, now, change.after};
            if (now && !now->isLink())
                plan_.writes.expect(path, stamp.value_or(os::FileStamp()));
            if (now)
                sources_.emplace(sourceKey(*now), path);
            if (change.before)
                origins_[change.before->id] = path;
            progress.advance();
        }
    }

    /// A link stays one only where it will lead to its picture.
    LooseFilePtr linkOrFile(const Path& path, const LooseFilePtr& link) {
        const auto target = places_.find(link->linkTarget);
        const LooseFilePtr there = target == places_.end() ? nullptr : target->second.change.after;
        const bool leadsThere = os::realPath(path.parent_path() / link->link) == link->linkTarget;
        const bool findsIt =
            target == places_.end() ? isFile(link->linkTarget) : there && there->content == link->content;
        if ((leadsThere && findsIt) || link->content->digest().size == 0)
            return link;
        warn("{} becomes a file of its own, since its link would no longer lead to that picture", path);
        return std::make_shared<LooseFile>(LooseFile{link->id, link->content, link->permissions});
    }

    void settleConflict(const Path& path, Place& place) {
        if (place.isSettled())
            return;
        const LooseFilePtr& before = place.change.before;
        const bool isLost = place.wanted && !place.wanted->content->bytes();
        // An earlier save may have had to write a link as a file.
        const bool isAsExpected =
            isSameOnDisk(place.now, before) || (place.now && before && place.now->content == before->content);
        const bool isInConflict = !isAsExpected || place.change.isInDoubt;
        // A renamed file that is gone may have been moved, and then writing its copy here would leave two.
        const auto origin = place.wanted ? origins_.find(place.wanted->id) : origins_.end();
        const bool lacksSource =
            origin != origins_.end() &&
            (isLost || !(places_.at(origin->second).now || sources_.contains(sourceKey(*place.wanted))));
        if (!isInConflict && !isLost && !lacksSource)
            return;
        const std::optional<Answer> answer = plan_.writes.ask({conflict_, toUtf8(lacksSource ? origin->second : path)});
        place.keepsOther = isInConflict && answer == Answer::KeepBoth;
        if (isLost)
            warn("{} is not written, since another program changed or removed its file", path);
        if (isLost || answer == Answer::No)
            place.wanted = place.now;
    }

    void rename(const Path& path, Place& place, bool takesAnySource) {
        const auto tryFrom = [&](const Path& from) {
            Place& source = places_.at(from);
            if (!source.isLeaving() || !isSameOnDisk(source.now, place.wanted))
                return;
            plan_.writes.move({from, path});
            source.isTaken = place.isFilled = true;
        };
        if (const auto origin = origins_.find(place.wanted->id); origin != origins_.end())
            tryFrom(origin->second);
        const SourceKey key = sourceKey(*place.wanted);
        while (takesAnySource && !place.isFilled && sources_.contains(key))
            tryFrom(sources_.extract(key).mapped());
    }

    void write(const Path& path, Place& place) {
        const LooseFile& file = *place.wanted;
        // A replacement gets the current permissions of the file that it replaces.
        const bool replaces = place.now && place.change.before && place.change.before->id == file.id;
        plan_.writes.move({{}, path, file.bytes(), replaces ? place.now->permissions : file.permissions, file.link});
        place.isFilled = true;
    }

    void takeAway(const Path& path, Place& place) {
        if (arrived_.empty())
            for (const auto& [other, each] : places_)
                arrived_.insert(each.wanted && !each.wanted->isLink() ? each.wanted->content : nullptr);
        const ContentPtr& content = place.now->content;
        const bool hasLostItsSource =
            !place.now->isLink() && wantedContents_.contains(content) && !arrived_.contains(content);
        if (hasLostItsSource && !place.wanted)
            return;
        place.isTaken = true;
        if (place.keepsOther || hasLostItsSource) {
            const Path beside = otherVersionsOf({path}).front();
            plan_.writes.move({path, beside});
            if (hasLostItsSource)
                warn("a picture that could not take its new name is kept as {}", beside);
            return record(beside, nullptr, std::make_shared<LooseFile>(LooseFile{newEntryId(), content}));
        }
        // Keep a copy for an undo past this save.
        contents_.keepCopy(*content);
        plan_.writes.move({path});
    }

    void record(const Path& path, const LooseFilePtr& before, const LooseFilePtr& after) {
        plan_.result[path] = {before, after};
        plan_.writes.report().written.push_back({path});
    }

    void warn(fmt::format_string<std::string> words, const Path& file) {
        plan_.writes.warn(fmt::format(words, toUtf8(file.filename())));
    }

    FolderPlan& plan_;
    ContentStore& contents_;
    Question::Kind conflict_;
    std::map<Path, Place> places_;
    /// Where each file lay before the changes.
    std::map<EntryId, Path> origins_;
    /// The paths by what they hold now.
    std::multimap<SourceKey, Path> sources_;
    /// What the changes want on disk, and what is left of that after the answers.
    std::set<ContentPtr> wantedContents_;
    std::set<ContentPtr> arrived_;
};

/// The changes of a folder that has been moved.
FileChanges rebased(const FileChanges& changes, const Path& from, const Path& to) {
    const auto moved = [&](const Path& path) {
        return isSpeltBelow(path, from) ? to / path.lexically_relative(from) : path;
    };
    FileChanges result;
    for (auto [path, change] : changes) {
        if (change.after && change.after->isLink()) {
            LooseFile link = *change.after;
            link.linkTarget = moved(link.linkTarget);
            change.after = std::make_shared<LooseFile>(std::move(link));
        }
        result[moved(path)] = change;
    }
    return result;
}

} // namespace

FolderPlan planFolderSave(const FolderState& state, const Intent& intent, Progress& progress) {
    const Path& root = state.root();
    FileChanges changes = state.unsaved();
    const bool isInherited =
        intent.mod && (intent.mod->isProtected(root) || !isInside(root, intent.mod->top().folder)) &&
        std::ranges::any_of(changes, [&](const auto& each) { return intent.mod->isProtected(each.first); });
    const Path target = intent.target ? os::realPath(intent.target->file)
                        : isInherited ? intent.mod->top().folder
                                      : root;
    FolderPlan plan{WritePlan(intent, root), target};
    if (target == root && !isFolder(root))
        failWith({{Question::Kind::Changed, toUtf8(root)}}, "this folder was moved or removed");

    const bool isCopy = target != root && isFolder(root);
    if (isCopy) {
        std::vector<std::string> staying;
        for (const auto& [path, change] : std::exchange(changes, {})) {
            if (!isSpeltBelow(path, root))
                continue;
            const Path place =
                intent.target ? target / path.lexically_relative(root) : intent.mod->looseLocation({path}).file;
            if (change.after)
                changes[place].after = std::make_shared<LooseFile>(LooseFile{change.after->id, change.after->content});
            else
                staying.push_back(toUtf8(path.filename()));
        }
        if (!staying.empty())
            plan.writes.warn("the folder itself is unchanged, and still has " + listText(staying));
    } else if (target != root) {
        changes = rebased(changes, root, target);
    }
    MovePlanner(plan, state.contents(), isCopy ? Question::Kind::Exists : Question::Kind::Changed)
        .plan(changes, progress);
    return plan;
}

} // namespace tessera
