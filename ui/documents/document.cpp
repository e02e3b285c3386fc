#include "ui/documents/document.h"

#include "core/archive/format.h"
#include "core/store/folder/folder_view.h"
#include "core/tasks/edit.h"
#include "ui/common/text.h"

namespace tessera::ui {
namespace {

QString titleFor(const QString& pattern, const Changes& changes) {
    if (!pattern.contains("%1"))
        return pattern;
    if (isConvertingRename(changes) && changes.added.size() == 1 && changes.renamed.empty())
        return pattern.arg(shown(changes.removed.front()->name + " → " + changes.added.front()->name));
    std::vector<std::string> names = namesOf(changes.added);
    std::ranges::move(namesOf(changes.replaced), std::back_inserter(names));
    std::ranges::move(namesOf(changes.removed), std::back_inserter(names));
    // Removing a tile renames all that follow, which is not worth naming.
    if (changes.removed.empty())
        for (const auto& [before, after] : changes.renamed)
            names.push_back(before->name + " → " + after->name);
    return pattern.arg(shown(listText(names, 2))).trimmed();
}

std::vector<std::string> newCautions(const Archive& before, const Archive& after, const Changes& changes) {
    const std::vector<std::string> known = before.cautions();
    std::vector<std::string> cautions = after.cautions();
    std::erase_if(cautions, [&](const std::string& line) { return std::ranges::count(known, line) > 0; });
    if (&after != &before)
        std::ranges::move(after.report(), std::back_inserter(cautions));
    std::ranges::move(cautionsOfChanges(after, changes), std::back_inserter(cautions));
    return cautions;
}

/// The archive in which two states differ: the file's own, unless that is the same in both.
EntryId differingArchive(const FileState& before, const FileState& after) {
    if (before.archive == after.archive)
        for (const auto& [id, member] : after.members)
            if (before.archiveAt(id) && before.archiveAt(id) != member.archive)
                return id;
    return wholeFile;
}

} // namespace

struct Document::MadeEdit {
    FileState state;
    Changes changes;
    std::vector<std::string> cautions;
};

Document::Document(OpenedFile opened, Jobs& jobs)
    : jobs_(jobs), file_(std::move(opened.file)), key_(std::move(opened.key)), editedFor_(std::move(opened.editedFor)),
      checks_(jobs), safeguarding_(jobs) {
    connect(&checks_, &QuickChecks::finished, this, &Document::problemsChanged);
    if (isModified())
        safeguardDisk();
}

StepSerial Document::nextSerial() {
    static StepSerial last = 0;
    return ++last;
}

Snapshot Document::snapshot(EntryId member) const {
    if (member != wholeFile || file_->state().members.empty())
        return [shown = archive(member)](Progress&) { return shown; };
    return
        [state = file_->state(), disk = file_->disk()](Progress& progress) { return flattened(state, disk, progress); };
}

StoredArchive Document::stored(EntryId member) const {
    StoredArchive open = member == wholeFile ? file_->disk().file : file_->state().members.at(member);
    open.archive = archive(member);
    return open;
}

Location Document::location(EntryId member) const {
    const Location& own = file_->disk().file.location;
    const auto found = file_->state().members.find(member);
    return found == file_->state().members.end() ? own : Location{own.file, found->second.location.member};
}

QString Document::name(EntryId member) const {
    return location().file.empty() ? tr("Untitled") + shown(archive()->format().suffix)
                                   : shown(location(member).fileName());
}

FileChanges Document::unsavedFiles() const {
    return isFolder() ? archive()->as<FolderState>()->changesFrom(*file_->disk().file.archive) : FileChanges();
}

std::vector<Path> Document::files() const {
    std::vector<Path> all{location().file};
    for (const auto& [path, change] : unsavedFiles())
        all.push_back(path);
    for (const StoredArchive::Part& part : file_->disk().allParts())
        all.push_back(part.location.file);
    return all;
}

void Document::enqueue(std::function<void()> start) {
    queue_.push_back(std::move(start));
    if (queue_.size() == 1) {
        // A copy, since a step that ends at once takes itself off the queue.
        std::function<void()>(queue_.front())();
        Q_EMIT statusChanged();
    }
}

void Document::finishStep() {
    queue_.pop_front();
    if (!queue_.empty())
        std::function<void()>(queue_.front())();
    Q_EMIT statusChanged();
}

OnError Document::finishingOn(OnError onError) {
    return [this, onError = std::move(onError)](const Error& error) {
        finishStep();
        if (onError)
            onError(error);
        else if (error.kind != ErrorKind::Cancelled)
            Q_EMIT jobs_.failed(error);
    };
}

void Document::announceContent() {
    ++revision_;
    checks_.outdate(wholeFile, archive());
    for (const auto& [id, member] : file_->state().members)
        checks_.outdate(id, member.archive);
    Q_EMIT contentChanged();
}

void Document::findProblems(EntryId member) {
    if (archive(member))
        checks_.check(member, stored(member));
}

void Document::prepareEdit(const QString& title, Task task) {
    QObject* owner = &preparations_.emplace_back();
    const auto finish = [this, owner = QPointer(owner)](const std::function<void()>& then) {
        then();
        if (!owner)
            return;
        preparations_.remove_if([&](const QObject& each) { return &each == owner; });
        Q_EMIT statusChanged();
    };
    jobs_.run(title, owner, std::move(task), finish, [this, finish](const Error& error) {
        finish([&] {
            if (error.kind != ErrorKind::Cancelled)
                Q_EMIT jobs_.failed(error);
        });
    });
    Q_EMIT statusChanged();
}

bool Document::cancelPreparations() {
    if (preparations_.empty())
        return false;
    preparations_.clear();
    Q_EMIT statusChanged();
    return true;
}

void Document::edit(EntryId member, EditRequest request) {
    // An edit cannot build on bytes that are gone, and the watcher may not have seen that yet.
    if (pendingEdits_ == 0 && !isModified() && file_->stepCount() == 1)
        followDisk();
    ++pendingEdits_;
    request.onError = [this, finish = finishingOn(std::move(request.onError))](const Error& error) {
        --pendingEdits_;
        finish(error);
    };
    enqueue([this, member, request = std::move(request), serial = nextSerial()] {
        const auto work = [member, change = request.change, state = file_->state(), disk = file_->disk(),
                           file = name(member).toStdString()](Progress& progress) {
            FileState next = inFile(file, [&] { return tessera::edited(state, disk, member, change, progress); });
            const ArchivePtr before = state.archiveAt(member);
            const ArchivePtr after = next.archiveAt(member);
            Changes changes = after->changesSince(*before);
            std::vector<std::string> cautions = newCautions(*before, *after, changes);
            return MadeEdit{std::move(next), std::move(changes), std::move(cautions)};
        };
        jobs_.run(
            titleFor(request.title, {}), this, work,
            [this, member, request, serial](MadeEdit made) { takeEdit(member, request, serial, std::move(made)); },
            request.onError);
    });
}

void Document::takeEdit(EntryId member, const EditRequest& request, StepSerial serial, MadeEdit made) {
    const QPointer alive(this);
    bool isAllowed = true;
    Q_EMIT editProposed(member, made.changes, &isAllowed);
    if (!alive)
        return;
    if (!isAllowed)
        return request.onError(Error(ErrorKind::Cancelled, "the edit was cancelled"));

    --pendingEdits_;
    const QString title = titleFor(request.title, made.changes);
    const QString step = member == wholeFile ? title : tr("%1, in %2").arg(title, name(member));
    const bool isFirstEdit = file_->stepCount() == 1;
    const bool changedAnything = file_->push(step.toStdString(), std::move(made.state), request.run, serial);
    if (changedAnything) {
        if (isFirstEdit)
            safeguardDisk();
        announceContent();
        Q_EMIT edited(member, made.changes);
    }
    if (!made.cautions.empty())
        Q_EMIT cautioned(shownLines(made.cautions));
    finishStep();
    if (request.then)
        request.then(made.changes);
}

void Document::goTo(StepSerial serial) {
    std::size_t step = file_->stepCount() - 1;
    while (step > 0 && file_->serialOf(step) > serial)
        --step;
    if (step == file_->position())
        return;
    const FileState before = file_->state();
    file_->goTo(step);
    announceContent();
    const EntryId member = differingArchive(before, file_->state());
    Q_EMIT stepped(member, archive(member)->changesSince(*before.archiveAt(member)));
}

void Document::openMember(EntryId member, const std::optional<Location>& image, std::function<void()> then,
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

} // namespace tessera::ui
