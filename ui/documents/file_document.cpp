#include "ui/documents/file_document.h"

#include "core/archive/format.h"
#include "ui/common/text.h"

namespace tessera::ui {
namespace {

/// The archive in which two states differ: the file's own, unless that is the same in both.
EntryId differingArchive(const FileState& before, const FileState& after) {
    if (before.archive == after.archive)
        for (const auto& [id, member] : after.members)
            if (before.archiveAt(id) && before.archiveAt(id) != member.archive)
                return id;
    return wholeFile;
}

/// Null when the file is gone, or is only half written.
std::shared_ptr<OpenFile> openedIfPossible(const FileState& state, const OnDisk& disk) {
    try {
        return openedAgain(state, disk.file.location, disk.file.image);
    } catch (const Error&) {
        return nullptr;
    }
}

} // namespace

FileDocument::FileDocument(OpenedFile opened, Jobs& jobs)
    : Document(std::move(opened.key), std::move(opened.editedFor), jobs), file_(std::move(opened.file)), checks_(jobs),
      safeguarding_(jobs) {
    connect(&checks_, &QuickChecks::finished, this, &FileDocument::problemsChanged);
    connect(this, &Document::contentChanged, this, [this] {
        checks_.outdate(wholeFile, archive());
        for (const auto& [id, member] : file_->state().members)
            checks_.outdate(id, member.archive);
    });
    if (isModified())
        safeguardDisk();
}

Snapshot FileDocument::snapshot(EntryId member) const {
    if (member != wholeFile || file_->state().members.empty())
        return [shown = archive(member)](Progress&) { return shown; };
    return
        [state = file_->state(), disk = file_->disk()](Progress& progress) { return flattened(state, disk, progress); };
}

StoredArchive FileDocument::stored(EntryId member) const {
    StoredArchive open = member == wholeFile ? file_->disk().file : file_->state().members.at(member);
    open.archive = archive(member);
    return open;
}

Location FileDocument::locationOf(EntryId member) const {
    const Location& own = file_->disk().file.location;
    const auto found = file_->state().members.find(member);
    return found == file_->state().members.end() ? own : Location{own.file, found->second.location.member};
}

QString FileDocument::nameOf(const EditScope& scope) const {
    return location().file.empty() ? tr("Untitled") + shown(archive()->format().suffix)
                                   : shown(locationOf(scope.member).fileName());
}

const Format* FileDocument::formatOf(const EditScope& scope) const {
    const ArchivePtr open = archive(scope.member);
    return open ? &open->format() : nullptr;
}

Snapshot FileDocument::contentOf(const EditScope& scope) const {
    return [shown = archive(scope.member)](Progress&) { return shown; };
}

std::vector<Path> FileDocument::files() const {
    std::vector<Path> all = filesOf(file_->disk().allParts());
    all.push_back(location().file);
    return all;
}

DraftWriter FileDocument::draftWriter() const {
    return [state = file_->state(), disk = file_->disk(), purpose = editedFor_](
               const Path& folder, Progress& progress) { writeDraft(folder, state, disk, purpose, progress); };
}

void FileDocument::findProblems(EntryId member) {
    if (archive(member))
        checks_.check(member, stored(member));
}

std::function<Document::MadeEdit(Progress&)> FileDocument::editWork(const EditScope& scope, Edit change) {
    return [this, member = scope.member, change = std::move(change), state = file_->state(),
            disk = file_->disk()](Progress& progress) {
        const FileState next = tessera::edited(state, disk, member, change, progress);
        const ArchivePtr before = state.archiveAt(member);
        const StoredArchive after{next.archiveAt(member),
                                  member == wholeFile ? disk.file.location : next.members.at(member).location};
        MadeEdit made{after.archive->changesSince(*before)};
        made.warnings = newWarnings(before, after, progress);
        made.push = [this, next](StepLabel label) {
            const bool isFirst = file_->stepCount() == 1;
            const bool isNew = file_->push(std::move(label), next);
            if (isNew && isFirst)
                safeguardDisk();
            return isNew;
        };
        return made;
    };
}

std::pair<EntryId, Changes> FileDocument::stepTo(std::size_t step) {
    const FileState before = file_->state();
    file_->goTo(step);
    const EntryId member = differingArchive(before, file_->state());
    return {member, archive(member)->changesSince(*before.archiveAt(member))};
}

std::function<Document::MadeSave(Progress&)> FileDocument::saveWork(SaveRequest request) {
    return [this, request = std::move(request), state = file_->state(), disk = file_->disk()](Progress& progress) {
        SavePlan plan = planSave(state, disk, request.intent, progress, request.member);
        const std::optional<Location>& named = request.intent.target;
        MadeSave made;
        made.outcome.target = plan.target;
        made.outcome.member = plan.member;
        made.outcome.wasNamed = named && !named->isSameAs(disk.file.location);
        const SavedFile saved = commitAndReadBack(std::move(plan), progress);
        made.outcome.report = saved.report;
        made.take = [this, saved, member = made.outcome.member,
                     key = keyOf(saved.disk.file.location, request.intent.mod)](StepSerial serial) {
            key_ = key;
            takeSave(saved, member, serial);
        };
        return made;
    };
}

void FileDocument::takeSave(const SavedFile& saved, EntryId member, StepSerial serial) {
    if (member != wholeFile) {
        const QString title = tr("Move the edits of %1 to loose files").arg(nameOf({member}));
        file_->setDisk(saved.disk);
        file_->push({title.toStdString(), {}, serial}, saved.state);
        return;
    }
    file_->recordSave(saved.state, saved.disk);
    editedFor_.isUnknown = false;
    takeDiskAsCurrent();
    safeguardDisk();
}

void FileDocument::openMember(EntryId member, const std::optional<Location>& image, std::function<void()> then,
                              OnError onError) {
    enqueue([this, member, image, then = std::move(then), onError = std::move(onError)] {
        jobs_.run(
            {}, this,
            [member, image, container = archive(), path = location().file](Progress&) {
                return openInside(container, path, member, image);
            },
            [this, member, image, then](const StoredArchive& opened) {
                // An undo may have opened it meanwhile, and an edit may have changed it.
                if (!archive(member) || (image && file_->disk().holds(member, file_->state())))
                    file_->addMember(member, opened);
                if (then)
                    then();
                announceContent();
                finishStep();
            },
            finishingOn(onError));
    });
}

void FileDocument::takeDiskAsCurrent() {
    outsideChange_.reset();
    ++diskVersion_;
}

void FileDocument::safeguardDisk() {
    safeguarding_.run(
        {},
        [disk = file_->disk()](Progress& progress) {
            safeguard(disk, progress);
            return true;
        },
        // The watcher reports a file that has already changed.
        [](bool) {}, [](const Error&) {});
}

void FileDocument::reload(const std::optional<Location>& image) {
    enqueue([this, image] {
        jobs_.run(
            tr("Opening %1").arg(name()), this,
            [state = file_->state(), place = location(), image](Progress&) { return openedAgain(state, place, image); },
            [this](std::shared_ptr<OpenFile> file) {
                takeReloaded(std::move(file));
                finishStep();
            },
            finishingOn({}));
    });
}

void FileDocument::followDisk() {
    enqueue([this] {
        if (isModified())
            return finishStep();
        jobs_.run(
            {}, this,
            [state = file_->state(), disk = file_->disk()](Progress&) {
                return changedPart(disk.allParts()) ? openedIfPossible(state, disk) : nullptr;
            },
            [this](std::shared_ptr<OpenFile> file) {
                if (file)
                    takeReloaded(std::move(file));
                finishStep();
            },
            finishingOn({}));
    });
}

void FileDocument::takeReloaded(std::shared_ptr<OpenFile> file) {
    file_ = std::move(file);
    takeDiskAsCurrent();
    announceContent();
    Q_EMIT reloaded();
}

void FileDocument::takeMerged(const CarriedEdits& carried, int revision, std::function<void()> then) {
    enqueue([this, carried, revision, then = std::move(then), serial = nextSerial()] {
        jobs_.run(
            tr("Merging"), this,
            [carried, isOutdated = revision != this->revision()](Progress& progress) {
                if (isOutdated)
                    failIn(carried.disk.file.location.text(), ErrorKind::Refused,
                           "it was edited during the merge; start that again");
                return carried.merged(progress);
            },
            [this, disk = carried.disk, then, serial](FileState state) {
                file_->setDisk(disk);
                file_->push({tr("Merge with the other program's changes").toStdString(), {}, serial}, std::move(state));
                takeDiskAsCurrent();
                safeguardDisk();
                announceContent();
                Q_EMIT edited(wholeFile, {});
                finishStep();
                if (then)
                    then();
            },
            finishingOn({}));
    });
}

Task FileDocument::lookAtDisk() {
    if (isBusy())
        return {};
    // A save does not replace files of the game or a parent, so changes to them block no edit.
    return [this, alive = QPointer(this), state = file_->state(), disk = file_->disk(), follows = isPristine(),
            ignored = isPristine() ? nullptr : mod(), version = diskVersion_,
            seen = revision()](Progress&) -> std::function<void()> {
        const std::optional<Location> changed = changedPart(ownParts(disk.allParts(), ignored));
        const std::shared_ptr<OpenFile> fresh = changed && follows ? openedIfPossible(state, disk) : nullptr;
        return [=, this] {
            // Our own save changes the file too.
            if (!alive || isBusy() || version != diskVersion_ || seen != revision())
                return;
            if (!fresh && outsideChange_ == changed)
                return;
            if (fresh) {
                takeReloaded(fresh);
            } else {
                outsideChange_ = changed;
                // The draft of a large file refers to the file, and must now hold what it needs itself.
                Q_EMIT draftOutdated();
            }
            Q_EMIT statusChanged();
        };
    };
}

} // namespace tessera::ui
