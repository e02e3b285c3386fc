#pragma once

#include "core/archive/changes.h"
#include "core/write/write_plan.h"
#include "ui/common/jobs.h"
#include "ui/documents/opened_file.h"

#include <QPointer>

#include <deque>
#include <list>

namespace tessera::ui {

/// What an edit applies to: an archive of a file, or a part of a folder.
struct EditScope {
    EntryId member = wholeFile;
    std::shared_ptr<const FolderScope> folder;
};

/// Orders the steps of all documents by when they were asked for. The state that a file was opened in has 0.
using StepSerial = std::uint64_t;

struct EditRequest {
    /// The title in History. "%1" becomes the names of the touched entries.
    QString title;
    Edit change;
    /// Steps in a row with the same non-empty run become one.
    std::string run;
    std::function<void(const Changes&)> then;
    /// Without it, failures go to the jobs' failed().
    OnError onError;
    /// Edits that share a serial from Document::nextSerial() are undone together.
    StepSerial serial = 0;
};

/// MadeElsewhere: the user got the result in another way, so the edit is dropped without an error.
enum class EditVerdict { Allowed, Cancelled, MadeElsewhere };

struct SaveRequest {
    Intent intent;
    /// With a target, one open member can be written as loose files.
    EntryId member = wholeFile;
};

struct SaveOutcome {
    SaveReport report;
    Location target;
    /// The member whose edits went into loose files, and so left the document.
    EntryId member = wholeFile;
    /// Whether the user named the destination, instead of using Save's own.
    bool wasNamed = false;
    /// The real paths of all the files that changed.
    std::vector<Path> written;
};

/// Returns an archive as it was when the snapshot was taken. For a worker.
using Snapshot = std::function<ArchivePtr(Progress&)>;
/// Writes a draft of the edits as they were when this was made, into that folder. For a worker.
using DraftWriter = std::function<void(const Path&, Progress&)>;

/// Something that is edited, undone and saved as a whole: a file, or the loose pictures of a folder. It knows the mod
/// that it is edited for. Its changes run on workers, one at a time, in the order requested.
class Document : public QObject {
    Q_OBJECT

public:
    using OnSaved = std::function<void(const SaveOutcome&)>;

    virtual Location location() const = 0;
    QString name() const { return nameOf({}); }
    /// Every file that the document was read from or would write to.
    virtual std::vector<Path> files() const = 0;
    virtual bool isModified() const = 0;
    virtual DraftWriter draftWriter() const = 0;
    const UndoSteps& steps() const { return const_cast<Document*>(this)->undoSteps(); }

    virtual QString nameOf(const EditScope& scope) const = 0;
    /// Null once a member has closed.
    virtual const Format* formatOf(const EditScope& scope) const = 0;
    /// The content that an edit made now would start from.
    virtual Snapshot contentOf(const EditScope& scope) const = 0;

    const DocumentKey& key() const { return key_; }
    /// Changes with each change of state.
    int revision() const { return revision_; }
    bool isBusy() const { return !queue_.empty() || !preparations_.empty(); }
    /// Whether closing or reading it again could lose something.
    bool hasWork() const { return isModified() || pendingEdits_ > 0 || !preparations_.empty(); }
    /// Whether the document has no edits and no history.
    bool isPristine() const { return !hasWork() && steps().stepCount() == 1; }
    /// Whether an external editor or the Convert dialog has taken entries, so that the document must stay open.
    bool isWatched() const { return isWatched_; }
    void setWatched() { isWatched_ = true; }

    const EditedFor& editedFor() const { return editedFor_; }
    const ModLayersPtr& mod() const { return editedFor_.mod; }
    /// What an earlier mod protected stays protected.
    void setMod(const ModLayersPtr& mod);
    /// Like setMod(), for a mod that the user has named, which also settles the mod of restored edits.
    void chooseMod(const ModLayersPtr& mod);
    /// The answers that apply to every save of this document.
    Answers& standingAnswers() { return standingAnswers_; }

    static StepSerial nextSerial();
    /// One undo step. A failure changes nothing.
    void edit(const EditScope& scope, EditRequest request);
    /// Runs work that leads to an edit, such as reading dropped files. The document is busy meanwhile.
    void prepareEdit(const QString& title, Task task);
    /// Returns false when no preparation was running.
    bool cancelPreparations();
    /// Open questions come back as an error.
    void save(SaveRequest request, OnSaved then, OnError onError);

    /// Calls `paused` once all earlier requests are done. Later requests wait for resume().
    void pause(std::function<void()> paused) { enqueue(std::move(paused)); }
    void resume() { finishStep(); }
    /// Goes to the last step that is no newer than `serial`. Only while paused.
    void goTo(StepSerial serial);
    void forgetRedo() { undoSteps().forgetRedo(); }

Q_SIGNALS:
    /// An edit is worked out, and about to become a step. A listener may set `*verdict` to stop it.
    void editProposed(tessera::EntryId member, const tessera::Changes& changes, tessera::ui::EditVerdict* verdict);
    /// The state has changed, for any reason. The signal that names the reason follows.
    void contentChanged();
    void edited(tessera::EntryId member, const tessera::Changes& changes);
    /// The state was changed by undo or redo.
    void stepped(tessera::EntryId member, const tessera::Changes& changes);
    void saved(const tessera::ui::SaveOutcome& outcome);
    /// The draft is outdated although the state has not changed.
    void draftOutdated();
    /// Modified, busy, at another step, or changed by another program.
    void statusChanged();
    void warned(const QStringList& lines);

protected:
    struct MadeEdit {
        Changes changes;
        std::vector<std::string> warnings;
        /// Adds the edit as a step, on the GUI thread. False when it changes nothing.
        std::function<bool(StepLabel)> push;
    };
    struct MadeSave {
        SaveOutcome outcome;
        /// Records the save in the document, on the GUI thread.
        std::function<void(StepSerial)> take;
    };

    Document(DocumentKey key, EditedFor editedFor, Jobs& jobs)
        : jobs_(jobs), key_(std::move(key)), editedFor_(std::move(editedFor)) {}

    virtual UndoSteps& undoSteps() = 0;
    /// Both return work for a worker, which starts from the present state.
    virtual std::function<MadeEdit(Progress&)> editWork(const EditScope& scope, Edit change) = 0;
    virtual std::function<MadeSave(Progress&)> saveWork(SaveRequest request) = 0;
    /// Returns the archive that changed, and how.
    virtual std::pair<EntryId, Changes> stepTo(std::size_t step) = 0;
    /// Reads again what another program has changed, if there are no edits by then.
    virtual void followDisk() {}

    /// The warnings for the edit that led from `before` to `after`.
    static std::vector<std::string> newWarnings(const ArchivePtr& before, const StoredArchive& after,
                                                Progress& progress);
    void enqueue(std::function<void()> start);
    void finishStep();
    OnError finishingOn(OnError onError);
    void announceContent();

    Jobs& jobs_;
    DocumentKey key_;
    EditedFor editedFor_;

private:
    void takeEdit(const EditScope& scope, const EditRequest& request, StepSerial serial, const MadeEdit& made);

    /// The first one is running.
    std::deque<std::function<void()>> queue_;
    int pendingEdits_ = 0;
    /// The owners of the preparation jobs.
    std::list<QObject> preparations_;
    int revision_ = 0;
    bool isWatched_ = false;
    Answers standingAnswers_;
};
using DocumentList = std::vector<QPointer<Document>>;

} // namespace tessera::ui
