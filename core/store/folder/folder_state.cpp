#include "core/store/folder/folder_state.h"

#include "core/archive/game_textures.h"
#include "core/io/files/folder.h"
#include "core/store/folder/folder_view.h"
#include "core/store/mount.h"

#include <set>
#include <unordered_set>

namespace tessera {

struct FolderStep {
    ~FolderStep() {
        // One by one, since a long history would overflow the stack.
        while (parent && parent.use_count() == 1)
            parent = std::exchange(parent->parent, nullptr);
    }

    mutable FolderStepPtr parent;
    std::size_t depth = 0;
    FileChanges changes;
};

/// What all the states of one folder share.
struct FolderState::Shared {
    ContentStore contents;
    std::mutex mutex;
    std::unordered_map<std::string, EntryId> ids;
};

namespace {

/// Past this much in one step, a renamed file is held by its digest alone.
constexpr std::uint64_t mostCopiedForRenames = 128 << 20;

/// The scope's folder, spelt as on disk as far as it exists.
Path folderOf(const Path& root, const FolderScope& scope) {
    Path spelt = os::tidyPath(root / toPath(scope.folder));
    if (scope.folder.empty() || (isFolder(spelt) && !os::namesIgnoreCase()))
        return spelt;
    // A folder's name may come from a MEG, which spells it in capitals. A new one gets the usual spelling.
    const std::string folder = equalsIgnoringCase(scope.folder, textureFolder) ? textureFolder : scope.folder;
    return FolderMount(root).placeFor(folder + "/file").file.parent_path();
}

std::set<ContentPtr> contentsOf(const FileChanges& changes, LooseFilePtr FileChange::*side) {
    std::set<ContentPtr> contents;
    for (const auto& [path, change] : changes)
        if (const LooseFilePtr& file = change.*side; file && !file->isLink())
            contents.insert(file->content);
    return contents;
}

/// Adds up steps, each taken forward or back.
class StepSum {
public:
    void add(const FolderStep& step, bool isForward) {
        const auto from = isForward ? &FileChange::before : &FileChange::after;
        const auto to = isForward ? &FileChange::after : &FileChange::before;
        for (const auto& [path, change] : step.changes)
            sum_.try_emplace(path, FileChange{change.*from, nullptr, isForward && change.isInDoubt})
                .first->second.after = change.*to;
        std::ranges::set_difference(contentsOf(step.changes, from), contentsOf(step.changes, to),
                                    std::inserter(removed_, removed_.end()));
    }

    FileChanges result() {
        const std::set<ContentPtr> kept = contentsOf(sum_, &FileChange::after);
        std::erase_if(sum_, [](const auto& each) {
            const auto& [before, after, isInDoubt] = each.second;
            return isSameOnDisk(before, after) &&
                   (!before || (before->content == after->content && before->id == after->id));
        });
        for (auto& [path, change] : sum_)
            if (const LooseFilePtr& file = change.before; file && !file->isLink())
                change.isInDoubt |= !kept.contains(file->content) && !removed_.contains(file->content);
        return std::move(sum_);
    }

private:
    FileChanges sum_;
    /// What a step removed or replaced, and did not only rename.
    std::set<ContentPtr> removed_;
};

} // namespace

FolderState::FolderState(Path root)
    : shown(std::make_shared<FolderStep>()), saved(shown), root_(std::move(root)), shared_(std::make_shared<Shared>()) {
}

ContentStore& FolderState::contents() const {
    return shared_->contents;
}

EntryId FolderState::idOf(const Path& path) const {
    const std::lock_guard lock(shared_->mutex);
    return shared_->ids.try_emplace(withSlashes(toUtf8(path)), newEntryId()).first->second;
}

void FolderState::noteSaved() const {
    const std::lock_guard lock(shared_->mutex);
    for (const auto& [path, change] : unsaved()) {
        shared_->ids[withSlashes(toUtf8(path))] = change.after ? change.after->id : newEntryId();
        if (change.after)
            change.after->content->addPlace(path);
    }
}

FolderStepPtr FolderState::stepOf(FileChanges changes) const {
    const auto step = std::make_shared<FolderStep>();
    step->parent = shown;
    step->depth = shown->depth + 1;
    step->changes = std::move(changes);
    return step;
}

FileChanges FolderState::changesFrom(const FolderStepPtr& other) const {
    // Go back from the other step to the common ancestor, and forward from there.
    StepSum sum;
    std::vector<const FolderStep*> forward;
    for (const FolderStep *from = other.get(), *to = shown.get(); from != to;) {
        if (to->depth > from->depth)
            forward.push_back(std::exchange(to, to->parent.get()));
        else
            sum.add(*std::exchange(from, from->parent.get()), false);
    }
    for (auto step = forward.rbegin(); step != forward.rend(); ++step)
        sum.add(**step, true);
    return sum.result();
}

Changes FolderState::changesSince(const FolderStepPtr& other) const {
    const auto entryOf = [&](const Path& path, const LooseFilePtr& file) {
        auto entry = std::make_shared<FolderEntry>();
        entry->id = file->id;
        entry->name = relativeName(path, root_);
        entry->open = [file] { return file->bytes(); };
        return entry;
    };
    Entries before;
    Entries after;
    for (const auto& [path, change] : changesFrom(other)) {
        if (change.before && isSpeltBelow(path, root_))
            before.push_back(entryOf(path, change.before));
        if (change.after && isSpeltBelow(path, root_))
            after.push_back(entryOf(path, change.after));
    }
    return changesBetween(before, after);
}

ArchivePtr FolderState::view(const FolderScope& scope, const Progress& progress) const {
    const Path folder = folderOf(root_, scope);
    const std::size_t start = (folder / "").native().size();
    Entries files;
    std::unordered_set<std::string> names;
    const auto add = [&](const Path& path, EntryId id, std::function<ByteSourcePtr()> open) {
        const auto file = std::make_shared<FolderEntry>();
        file->id = id;
        file->name = withSlashes(toUtf8(path.native().substr(start)));
        file->source = path;
        file->open = std::move(open);
        names.insert(nameKey(file->name));
        files.push_back(file);
    };
    const FileChanges edits = unsaved();
    const Listing readable{.onUnreadable = [](const Path&, const std::string&) {}};
    for (const Path& path : listFiles(folder, progress, readable))
        if (!edits.contains(path))
            add(path, idOf(path), [path] { return referToFile(path); });
    for (const auto& [path, change] : edits)
        if (change.after && isSpeltBelow(path, folder))
            add(path, change.after->id, [file = change.after] { return file->bytes(); });
    for (const auto& [name, file] : scope.inherited)
        if (!names.contains(nameKey(name)))
            add(folder / toPath(name), file.id, file.open);
    return std::make_shared<FolderView>(folder, std::move(files));
}

FolderStepPtr FolderState::stepFor(const Archive& view, const Archive& result, const ModLayersPtr& mod,
                                   Progress& progress) const {
    const Changes changes = changesBetween(view.entries(), result.entries());
    if (changes.isEmpty())
        return shown;
    const FileChanges edits = unsaved();
    const auto sourceOf = [](const EntryPtr& entry) { return static_cast<const FolderEntry&>(*entry).source; };
    const auto fileAt = [&](const Path& path) {
        const auto edit = edits.find(path);
        return edit != edits.end() ? edit->second.after : readLooseFile(path, idOf(path), contents(), progress);
    };
    FileChanges step;
    std::uint64_t renamedBytes = 0;
    const auto takeAway = [&](const EntryPtr& entry, bool isOnlyRenamed) {
        LooseFilePtr file = step[sourceOf(entry)].before = fileAt(sourceOf(entry));
        renamedBytes += file && isOnlyRenamed ? file->content->digest().size : 0;
        if (file && (!isOnlyRenamed || renamedBytes <= mostCopiedForRenames) && file->content->bytes())
            contents().keepCopy(*file->content);
        progress.advance();
        return file;
    };
    const auto takeOwn = [&](const EntryPtr& entry, bool isOnlyRenamed) {
        LooseFilePtr file = takeAway(entry, isOnlyRenamed);
        if (!file)
            failIn(entry->name, ErrorKind::Refused, "it belongs to the game or a parent, which are never changed");
        return file;
    };
    const auto newFile = [&](const EntryPtr& entry, const LooseFilePtr& old) {
        return LooseFile{entry->id, contents().copyOf(*entry->bytes(), progress), old ? old->permissions : ""};
    };
    const Path& folder = static_cast<const FolderView&>(view).folder();
    const FolderMount spellings(folder);
    const auto put = [&](const EntryPtr& entry, LooseFile file) {
        const std::string below = folderPart(entry->name);
        const bool isSpeltSo = below.empty() || (isFolder(folder / toPath(below)) && !os::namesIgnoreCase());
        const Path path = isSpeltSo
                              ? (folder / toPath(entry->name)).make_preferred()
                              : spellings.placeFor(below + "file").file.parent_path() / toPath(baseName(entry->name));
        // The view had no file there. The disk is not asked, since on Windows it would find the very file whose
        // letter case is being changed.
        step[path].after = std::make_shared<LooseFile>(std::move(file));
    };

    progress.begin(changes.removed.size() + changes.renamed.size() + changes.replaced.size());
    for (const EntryPtr& entry : changes.removed)
        takeOwn(entry, false);
    for (const auto& [before, after] : changes.renamed) {
        const bool isConverted = sourceOf(after).empty();
        const LooseFilePtr old = takeOwn(before, !isConverted);
        put(after, isConverted ? newFile(after, old) : *old);
    }
    for (const EntryPtr& entry : changes.added)
        put(entry, newFile(entry, nullptr));
    for (const auto& [before, after] : changes.replaced)
        step[sourceOf(before)].after = std::make_shared<LooseFile>(newFile(after, takeAway(before, false)));
    // A link is written through, unless its file has edits of its own or must not be changed. Then it becomes a file.
    for (const auto& [before, after] : changes.replaced) {
        FileChange& link = step[sourceOf(before)];
        const Path& target = link.before ? link.before->linkTarget : Path();
        if (target.empty() || step.contains(target) || (mod && mod->isProtected(target)))
            continue;
        const LooseFilePtr old = fileAt(target);
        if (!old || old->isLink() || old->content != link.before->content)
            continue;
        const ContentPtr content = link.after->content;
        link.after =
            std::make_shared<LooseFile>(LooseFile{after->id, content, old->permissions, link.before->link, target});
        step[target] = {old, std::make_shared<LooseFile>(LooseFile{old->id, content, old->permissions})};
    }
    return stepOf(std::move(step));
}

} // namespace tessera
