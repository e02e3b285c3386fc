#include "ui/model/document.h"

#include "core/archive/format.h"
#include "ui/common/text.h"

#include <QUndoStack>

#include <unordered_set>

namespace tessera::ui {
namespace {

EntryIds newIds(const Archive& before, const Archive& after) {
    std::unordered_set<EntryId> known;
    for (const EntryPtr& entry : before.entries())
        known.insert(entry->id);
    EntryIds ids;
    for (const EntryPtr& entry : after.entries())
        if (!known.contains(entry->id))
            ids.push_back(entry->id);
    return ids;
}

} // namespace

/// States share all that an edit did not touch, so this keeps only what changed.
class Document::SwapCommand final : public QUndoCommand {
public:
    SwapCommand(Document& document, const QString& title, ArchivePtr other)
        : QUndoCommand(title), document_(document), other_(std::move(other)) {}

    void undo() override { redo(); }
    void redo() override { document_.setArchive(std::exchange(other_, document_.archive())); }

private:
    Document& document_;
    ArchivePtr other_;
};

Document::Document(StoredArchive stored, Jobs& jobs, bool isUnsaved)
    : jobs_(jobs), stored_(std::move(stored)), archive_(stored_.archive), undoStack_(new QUndoStack(this)) {
    undoStack_->setUndoLimit(1000);
    if (isUnsaved)
        undoStack_->resetClean();
    connect(undoStack_, &QUndoStack::cleanChanged, this, &Document::stateChanged);
}

Document::~Document() {
    undoStack_->disconnect(this);
}

QString Document::name() const {
    return location().file.empty() ? tr("Untitled") + shown(format().suffix) : shown(location().fileName());
}

bool Document::isModified() const {
    return !undoStack_->isClean();
}

void Document::enqueue(std::function<void()> start) {
    queue_.push_back(std::move(start));
    if (queue_.size() == 1) {
        queue_.front()();
        Q_EMIT stateChanged();
    }
}

void Document::finishStep() {
    queue_.pop_front();
    if (!queue_.empty())
        queue_.front()();
    Q_EMIT stateChanged();
}

OnError Document::finishingOn(OnError onError) {
    return [this, onError = std::move(onError)](const Error& error) {
        finishStep();
        if (error.kind != ErrorKind::Cancelled && onError)
            onError(error);
        else if (error.kind != ErrorKind::Cancelled)
            Q_EMIT jobs_.failed(error);
    };
}

void Document::edit(const QString& title, Edit change, std::function<void()> then, OnError onError) {
    enqueue([this, title, change = std::move(change), then = std::move(then), onError = std::move(onError)] {
        runEdit(title, change, then, onError);
    });
}

void Document::editAsPreviewed(const QString& title, ArchivePtr base, ArchivePtr result, Edit change) {
    edit(title, [base = std::move(base), result = std::move(result), change = std::move(change)](const Archive& archive,
                                                                                                 Progress& progress) {
        return result && &archive == base.get() ? result : change(archive, progress);
    });
}

void Document::runEdit(const QString& title, const Edit& change, const std::function<void()>& then,
                       const OnError& onError) {
    const auto work = [change, base = archive_, stored = stored_, file = name().toStdString()](Progress& progress) {
        stored.holdInMemory();
        const ArchivePtr result = inFile(file, [&] { return change(*base, progress); });
        return std::pair(result, newIds(*base, *result));
    };
    jobs_.run(
        title, this, work,
        [=, this, base = archive_](const std::pair<ArchivePtr, EntryIds>& made) {
            // An undo got in between.
            if (base != archive_)
                return runEdit(title, change, then, onError);
            if (made.first != base)
                undoStack_->push(new SwapCommand(*this, title, made.first));
            if (!made.second.empty())
                Q_EMIT entriesAdded(made.second);
            finishStep();
            if (then)
                then();
        },
        finishingOn(onError));
}

void Document::save(const Location& target, bool overwrite, std::function<void()> then, OnError onError) {
    enqueue([this, target, overwrite, then = std::move(then), onError = std::move(onError)] {
        const auto work = [target, overwrite, archive = archive_, stored = stored_](Progress& progress) {
            saveArchive(*archive, stored, target, overwrite, progress);
            // Reading it back shows what is really on disk, and frees the memory that the edits held.
            try {
                return reopenSaved(*archive, stored, target);
            } catch (const Error& error) {
                fail(ErrorKind::ChangedOnDisk, "it was written, but could not be read back: {}", describe(error));
            }
        };
        jobs_.run(
            tr("Saving %1").arg(shown(target.fileName())), this, work,
            [this, then, written = archive_](StoredArchive reread) {
                stored_ = std::move(reread);
                outsideChange_.reset();
                if (written == archive_) {
                    setArchive(stored_.archive);
                    undoStack_->setClean();
                } else {
                    undoStack_->resetClean();
                }
                finishStep();
                Q_EMIT saved();
                if (then)
                    then();
            },
            finishingOn(onError));
    });
}

void Document::reload(const std::optional<Location>& image) {
    enqueue([this, image] {
        jobs_.run(
            tr("Opening %1").arg(name()), this,
            [shown = archive_, place = location(), image](Progress&) { return reopenChanged(*shown, place, image); },
            [this](StoredArchive reread) {
                stored_ = std::move(reread);
                outsideChange_.reset();
                undoStack_->clear();
                setArchive(stored_.archive);
                finishStep();
            },
            finishingOn({}));
    });
}

void Document::followMemberSave(const QString& title) {
    enqueue([this, title] {
        jobs_.run(
            {}, this, [place = location()](Progress&) { return openStored(place); },
            [this, title](StoredArchive reread) {
                // With edits made meanwhile, the next save is refused instead.
                if (!isModified()) {
                    stored_ = std::move(reread);
                    outsideChange_.reset();
                    undoStack_->push(new SwapCommand(*this, title, stored_.archive));
                    undoStack_->setClean();
                }
                finishStep();
            },
            finishingOn({}));
    });
}

void Document::followContainer(const Path& file) {
    const Path old = std::exchange(stored_.location.file, file);
    // The stamps stay, so the next save compares the members' bytes.
    for (StoredArchive::Part& part : stored_.parts)
        if (part.location.file == old)
            part.location.file = file;
    if (stored_.image && stored_.image->file == old)
        stored_.image->file = file;
    // Its draft must name the new place too.
    Q_EMIT archiveChanged();
}

void Document::setArchive(ArchivePtr archive) {
    archive_ = std::move(archive);
    problemsAskedFor_ = false;
    problemsJob_.cancel();
    Q_EMIT archiveChanged();
}

void Document::findProblems() {
    if (std::exchange(problemsAskedFor_, true))
        return;
    const auto show = [this, checked = archive_](Problems found) {
        if (checked != archive_)
            return;
        problems_ = std::move(found);
        Q_EMIT problemsChanged();
    };
    problemsJob_.replace(jobs_.run(
        {}, this, [archive = archive_](Progress& progress) { return archive->problems(progress); }, show,
        [show](const Error& error) {
            show({{Severity::Error, "unreadable", describe(error)}});
        }));
}

void Document::lookForOutsideChange() {
    if (isBusy() || outsideChange_ || stored_.parts.empty())
        return;
    jobs_.run(
        {}, this, [stored = stored_](Progress&) { return stored.changedPart(); },
        [this, read = stored_.archive](std::optional<Location> changed) {
            // Our own save changes the file too.
            if (!changed || isBusy() || read != stored_.archive)
                return;
            outsideChange_ = std::move(changed);
            Q_EMIT stateChanged();
        });
}

} // namespace tessera::ui
