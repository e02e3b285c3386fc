#include "core/store/folder/folder_saving.h"

#include "core/io/files/file_moves.h"

#include <set>
#include <unordered_set>

namespace tessera {
namespace {

void requirePermission(const std::vector<Location>& places, const SaveOptions& options, const Progress& progress) {
    std::set<Path> folders;
    for (const Location& place : places) {
        progress.throwIfCancelled();
        const bool isNewFolder = folders.insert(place.file.parent_path()).second;
        if (options.mod && (isNewFolder || os::isLink(place.file)))
            options.mod->requireWritable(place);
        if (options.check)
            options.check(place);
        if (somethingIsAt(place.file) && !isFile(place.file))
            failIn(place.text(), ErrorKind::Io, "cannot save: this is not a file");
        if (isFile(place.file) && !os::isWritable(place.file))
            failIn(place.text(), ErrorKind::Io, "cannot save: the file is read-only");
    }
}

/// The paths that do not hold what they did when the changes were made.
std::set<Path> changedByOthers(const FileChanges& changes) {
    std::unordered_set<std::string> vacated;
    for (const auto& [path, change] : changes)
        if (change.before && os::namesIgnoreCase())
            vacated.insert(foldCase(toUtf8(path)));
    std::set<const LooseFile*> kept;
    for (const auto& [path, change] : changes)
        kept.insert(change.after.get());
    std::set<Path> changed;
    for (const auto& [path, change] : changes) {
        const auto place = change.before ? change.before->place() : std::nullopt;
        const auto now = os::stampOf(path);
        const bool isAsExpected =
            change.before ? place && now == place->stamp : !now || vacated.contains(foldCase(toUtf8(path)));
        // It does no harm that a file is gone already, if it was to be deleted and not renamed.
        const bool isDeleted = !change.after && !kept.contains(change.before.get());
        if (!isAsExpected && (now || !isDeleted))
            changed.insert(path);
    }
    return changed;
}

[[noreturn]] void refuseChanged(const Path& path) {
    failIn(toUtf8(path), ErrorKind::ChangedOnDisk, "another program changed or removed this file after it was edited");
}

Path freeOtherVersionOf(const Path& file) {
    int number = 1;
    while (somethingIsAt(otherVersionOf(file, number)))
        ++number;
    return otherVersionOf(file, number);
}

/// Whether another program has removed the only copy of this content.
bool isLost(const LooseFile& file) {
    const auto place = file.place();
    return !file.hasCopy() && !(place && isFile(place->path));
}

/// Works out the moves that make the changes.
class MovePlan {
public:
    MovePlan(const FolderState& state, const FileChanges& changes, const std::set<Path>& changed, SaveReport& report)
        : state_(state), changed_(changed), report_(report) {
        for (const auto& [path, change] : changes)
            if (change.after)
                newPaths_[change.after.get()] = path;
        for (const auto& [path, change] : changes)
            planLeaving(path, change);
        for (const auto& [path, change] : changes)
            if (change.after && !renamed_.contains(change.after.get()))
                planWriting(path, *change.after);
    }

    std::vector<FileMove> moves;
    /// Links whose files get new content, which planWriting() fills in.
    std::map<Path, ByteSourcePtr> throughLinks;

private:
    void planLeaving(const Path& path, const FileChange& change) {
        const bool isChanged = changed_.contains(path);
        if (!isFile(path) || (!change.before && !isChanged))
            return;
        const auto next = newPaths_.find(change.before.get());
        if (next != newPaths_.end() && !(isChanged && change.before->hasCopy())) {
            moves.push_back({path, next->second});
            renamed_.insert(change.before.get());
        } else if (change.after && isLost(*change.after)) {
            // Nothing is left to take its place, so it stays.
            if (!isChanged)
                state_.keepCopy(*change.before);
        } else if (isChanged) {
            moves.push_back({path, freeOtherVersionOf(path)});
            report_.written.push_back({moves.back().to});
        } else {
            // For an undo past this save.
            state_.keepCopy(*change.before);
            if (change.after && change.after->hasCopy() && os::isLink(path))
                throughLinks.emplace(path, nullptr);
            else
                moves.push_back({path});
        }
    }

    void planWriting(const Path& path, const LooseFile& file) {
        if (isLost(file)) {
            report_.cautions.push_back(
                fmt::format("{} is not written, since another program removed its file", toUtf8(path.filename())));
            std::erase(report_.written, Location{path});
        } else if (throughLinks.contains(path)) {
            throughLinks[path] = file.bytes();
        } else {
            moves.push_back({{}, path, file.bytes()});
        }
    }

    const FolderState& state_;
    const std::set<Path>& changed_;
    SaveReport& report_;
    std::map<const LooseFile*, Path> newPaths_;
    std::set<const LooseFile*> renamed_;
};

} // namespace

SaveReport saveFolder(const FolderState& state, const Archive& saved, const SaveOptions& options, Progress& progress) {
    const FileChanges changes = state.changesFrom(saved);
    SaveReport report;
    for (const auto& [path, change] : changes)
        report.written.push_back({path});
    requirePermission(report.written, options, progress);
    const std::set<Path> changed = changedByOthers(changes);
    if (!changed.empty() && !options.overwrite)
        refuseChanged(*changed.begin());

    const MovePlan plan(state, changes, changed, report);
    SafeSave links;
    for (const auto& [path, bytes] : plan.throughLinks)
        links.stage(path).copy(*bytes, progress);
    const auto requireNoNewChange = [&] {
        for (const Path& path : changedByOthers(changes))
            if (!changed.contains(path))
                refuseChanged(path);
    };
    moveFiles(plan.moves, progress, requireNoNewChange, [&] { links.commit(); });
    state.markSaved(changes);
    return report;
}

SaveReport saveChangesElsewhere(const FileChanges& changes, const std::function<Path(const Path&)>& placeFor,
                                const SaveOptions& options, Progress& progress) {
    SaveReport report;
    std::vector<FileMove> moves;
    std::vector<std::string> staying;
    for (const auto& [path, change] : changes) {
        if (!change.after) {
            staying.push_back(toUtf8(path.filename()));
            continue;
        }
        const Path place = placeFor(path);
        if (somethingIsAt(place) && !options.overwrite)
            failIn(toUtf8(place), ErrorKind::Refused, "this file exists", {{Remedy::Kind::Overwrite}});
        if (somethingIsAt(place))
            moves.push_back({place, freeOtherVersionOf(place)});
        moves.push_back({{}, place, change.after->bytes()});
        report.written.push_back({place});
    }
    requirePermission(report.written, options, progress);
    moveFiles(moves, progress);
    if (!staying.empty())
        report.cautions.push_back("the folder itself is unchanged, and still has " + listText(staying));
    return report;
}

} // namespace tessera
