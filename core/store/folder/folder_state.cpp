#include "core/store/folder/folder_state.h"

#include "core/archive/game_textures.h"
#include "core/io/files/folder.h"
#include "core/store/mount.h"

#include <unordered_set>

namespace tessera {
namespace {

/// As it is spelt on disk, as far as it exists.
Path folderOf(const FolderScope& scope) {
    Path spelt = os::tidyPath(scope.root / toPath(scope.folder));
    if (isFolder(spelt))
        return spelt;
    // A folder's name may come from a MEG, which spells it in capitals. A new one gets the usual spelling.
    const std::string folder = equalsIgnoringCase(scope.folder, textureFolder) ? textureFolder : scope.folder;
    return FolderMount(scope.root).placeFor(folder + "/file").file.parent_path();
}

EntryPtr entryAt(const Path& path, const LooseFilePtr& file) {
    const auto entry = std::make_shared<FolderEntry>();
    entry->name = toUtf8(path.filename());
    entry->source = path;
    entry->open = [file] { return file->bytes(); };
    return entry;
}

const FolderEntry& fileOf(const EntryPtr& entry) {
    return static_cast<const FolderEntry&>(*entry);
}

} // namespace

/// What all the states of one folder share.
struct FolderState::Home {
    /// So that a file keeps its id from one view to the next.
    EntryId idOf(const Path& path) {
        const std::lock_guard lock(mutex);
        return ids.try_emplace(path.native(), newEntryId()).first->second;
    }

    /// Null when there is none. It is the object that earlier steps know, so that their undo finds it.
    LooseFilePtr fileOnDisk(const Path& path) {
        const auto stamp = os::stampOf(path);
        const std::lock_guard lock(mutex);
        LooseFilePtr file = stamp ? files[path.native()].lock() : nullptr;
        const auto place = file ? file->place() : std::nullopt;
        // A LooseFile that holds no copy means whatever is at its path, even after another program has changed that.
        if (place && place->path == path && (place->stamp == *stamp || !file->hasCopy()))
            file->setPlace({{path, *stamp}});
        else if (stamp)
            files[path.native()] = file = std::make_shared<LooseFile>(LooseFile::Place{path, *stamp});
        return file;
    }

    Stash stash;
    /// Guards all below.
    std::mutex mutex;
    std::weak_ptr<const Archive> saved;
    std::unordered_map<Path::string_type, EntryId> ids;
    std::unordered_map<Path::string_type, std::weak_ptr<LooseFile>> files;
};

FolderState::FolderState(std::shared_ptr<Home> home, std::shared_ptr<const FolderState> parent)
    : Archive(folderFormat(), {}), home_(std::move(home)), parent_(std::move(parent)),
      depth_(parent_ ? parent_->depth_ + 1 : 0) {}

FolderState::~FolderState() {
    // One by one, since a long history would overflow the stack.
    while (parent_ && parent_.use_count() == 1)
        parent_ = std::exchange(parent_->parent_, nullptr);
}

StoredArchive FolderState::open(const Path& folder) {
    const std::shared_ptr<FolderState> first(new FolderState(std::make_shared<Home>(), nullptr));
    first->home_->saved = first;
    return {first, {folder}};
}

ArchivePtr FolderState::after(FileChanges step, std::vector<std::string> cautions) const {
    const std::shared_ptr<FolderState> next(
        new FolderState(home_, std::static_pointer_cast<const FolderState>(shared_from_this())));
    const std::lock_guard lock(home_->mutex);
    for (const auto& [path, change] : step)
        if (const auto place = change.before ? change.before->place() : std::nullopt)
            home_->files[place->path.native()] = change.before;
    next->step_ = std::move(step);
    next->cautions_ = std::move(cautions);
    return next;
}

FileChanges FolderState::changesFrom(const Archive& other) const {
    FileChanges changes;
    const auto note = [&](const Path& path, const LooseFilePtr& before, const LooseFilePtr& after) {
        changes.try_emplace(path, FileChange{before}).first->second.after = after;
    };
    // Back from the other state to the last one that both come from, and forward from there.
    std::vector<const FolderState*> forward;
    const FolderState* from = other.as<FolderState>();
    if (!from || from->home_ != home_)
        return changes;
    for (const FolderState* to = this; from && to && from != to;) {
        if (to->depth_ > from->depth_) {
            forward.insert(forward.begin(), std::exchange(to, to->parent_.get()));
            continue;
        }
        for (const auto& [path, change] : std::exchange(from, from->parent_.get())->step_)
            note(path, change.after, change.before);
    }
    for (const FolderState* state : forward)
        for (const auto& [path, change] : state->step_)
            note(path, change.before, change.after);
    std::erase_if(changes, [](const auto& each) { return each.second.before == each.second.after; });
    return changes;
}

FileChanges FolderState::unsavedChanges() const {
    std::unique_lock lock(home_->mutex);
    const ArchivePtr saved = home_->saved.lock();
    lock.unlock();
    return saved ? changesFrom(*saved) : FileChanges();
}

Changes FolderState::changesSince(const Archive& other) const {
    const FileChanges files = changesFrom(other);
    const auto oldPaths = pathsBefore(files);
    std::unordered_set<const LooseFile*> kept;
    for (const auto& [path, change] : files)
        kept.insert(change.after.get());
    Changes changes;
    for (const auto& [path, change] : files) {
        const auto old = oldPaths.find(change.after.get());
        const bool isLost = change.before && !kept.contains(change.before.get());
        const bool isNew = change.after && old == oldPaths.end();
        if (isLost && isNew)
            changes.replaced.push_back({entryAt(path, change.before), entryAt(path, change.after)});
        else if (isLost)
            changes.removed.push_back(entryAt(path, change.before));
        else if (isNew)
            changes.added.push_back(entryAt(path, change.after));
        if (old != oldPaths.end())
            changes.renamed.push_back({entryAt(old->second, change.after), entryAt(path, change.after)});
    }
    return changes;
}

std::shared_ptr<const FolderView> FolderState::view(const FolderScope& scope, const Progress& progress) const {
    const Path folder = folderOf(scope);
    const Path::string_type prefix = (folder / "").native();
    Entries files;
    std::unordered_set<std::string> names;
    const auto add = [&](const Path& path, std::function<ByteSourcePtr()> open) {
        const auto file = std::make_shared<FolderEntry>();
        file->id = home_->idOf(path);
        file->name = withSlashes(toUtf8(path.native().substr(prefix.size())));
        file->source = path;
        file->open = std::move(open);
        names.insert(nameKey(file->name));
        files.push_back(file);
    };
    const FileChanges unsaved = unsavedChanges();
    const Listing readable{.onUnreadable = [](const Path&, const std::string&) {}};
    for (const Path& path : listFiles(folder, progress, readable))
        if (!unsaved.contains(path))
            add(path, [path] { return referToFile(path); });
    for (const auto& [path, change] : unsaved)
        if (change.after && path.native().starts_with(prefix))
            add(path, [file = change.after] { return file->bytes(); });
    for (const auto& [name, open] : scope.lent)
        if (!names.contains(nameKey(name)))
            add(folder / toPath(name), open);
    return std::make_shared<FolderView>(folder, std::move(files));
}

ArchivePtr FolderState::edited(const FolderScope& scope,
                               const std::function<ArchivePtr(const Archive&, Progress&)>& edit,
                               Progress& progress) const {
    const auto shown = view(scope, progress);
    const ArchivePtr result = edit(*shown, progress);
    const Changes changes = result->changesSince(*shown);
    if (changes.isEmpty())
        return shared_from_this();

    const FileChanges unsaved = unsavedChanges();
    FileChanges step;
    const auto changeAt = [&](const Path& path) -> FileChange& {
        const auto [change, isNew] = step.try_emplace(path);
        if (const auto known = unsaved.find(path); isNew)
            change->second.before = known != unsaved.end() ? known->second.after : home_->fileOnDisk(path);
        return change->second;
    };
    const auto takeAway = [&](const EntryPtr& entry) {
        if (!changeAt(fileOf(entry).source).before)
            failIn(entry->name, ErrorKind::Refused, "it belongs to the game or a parent, which are never changed");
        return changeAt(fileOf(entry).source).before;
    };
    const FolderMount spellings(shown->folder());
    const auto newPathOf = [&](const EntryPtr& entry) {
        const std::string below = folderPart(entry->name);
        const bool isSpeltSo = below.empty() || isFolder(shown->folder() / toPath(below));
        return isSpeltSo ? (shown->folder() / toPath(entry->name)).make_preferred()
                         : spellings.placeFor(below + "file").file.parent_path() / toPath(baseName(entry->name));
    };
    const auto contentOf = [](const EntryPtr& entry) { return std::make_shared<LooseFile>(entry->bytes()); };
    const auto put = [&](const Path& path, LooseFilePtr file) {
        // The new path is recorded as empty without asking the disk, which on Windows would find the very file whose
        // letter case is being changed.
        if (!step.contains(path) && !unsaved.contains(path))
            step[path] = {};
        changeAt(path).after = std::move(file);
    };
    std::ranges::for_each(changes.removed, takeAway);
    for (const auto& [before, after] : changes.renamed)
        takeAway(before);
    for (const auto& [before, after] : changes.renamed)
        put(newPathOf(after), fileOf(after).source.empty() ? contentOf(after) : takeAway(before));
    for (const auto& [before, after] : changes.replaced)
        changeAt(fileOf(before).source).after = contentOf(after);
    for (const EntryPtr& entry : changes.added)
        put(newPathOf(entry), contentOf(entry));
    return after(std::move(step), result->cautions());
}

void FolderState::keepCopy(LooseFile& file) const {
    file.keepCopy(home_->stash);
}

void FolderState::markSaved(const FileChanges& written) const {
    for (const auto& [path, change] : written)
        if (change.before)
            change.before->setPlace(std::nullopt);
    const std::lock_guard lock(home_->mutex);
    for (const auto& [path, change] : written) {
        home_->files[path.native()] = change.after;
        if (const auto stamp = change.after ? os::stampOf(path) : std::nullopt)
            change.after->setPlace({{path, *stamp}});
    }
    home_->saved = weak_from_this();
}

} // namespace tessera
