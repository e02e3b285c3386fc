#pragma once

#include "core/archive/changes.h"
#include "core/store/folder/folder_state.h"
#include "core/tasks/outside_change.h"
#include "ui/documents/consent.h"
#include "ui/documents/opened_file.h"
#include "ui/documents/quick_checks.h"

#include <QPointer>

#include <deque>
#include <list>

namespace tessera::ui {

struct EditRequest {
    /// For History. "%1" becomes the names of what it touched.
    QString title;
    Edit change;
    /// Steps in a row with the same non-empty run become one.
    std::string run;
    std::function<void(const Changes&)> then;
    /// Without it, failures go to the jobs' failed().
    OnError onError;
};

struct SaveRequest {
    /// Without one, the file goes home: to its place, or into its mod.
    std::optional<Location> target;
    /// With a target, one open member can be written as loose files.
    EntryId member = wholeFile;
    SaveOptions options{.staleCopy = SaveOptions::StaleCopy::Ask};
    /// Whether another program's version is replaced, and kept beside the file.
    bool replacesOutsideChange = false;
    /// The same for files that have appeared in the mod where its first save would go.
    bool replacesNewcomers = false;
    /// For the edits of a folder: the mod that takes them in its place.
    ModLayersPtr intoMod;
};

struct SaveOutcome {
    SaveReport report;
    Location target;
    /// The real paths of all the files that changed.
    std::vector<Path> written;
    /// The member whose edits went into loose files, and so left the document.
    EntryId member = wholeFile;
    bool isAtHome = false;
    /// Whether the edits of a folder went into another, and so left the document.
    bool leftFolder = false;
};

/// Gives an archive as it was when this was made, with the edits of its open members in it. For a worker.
using Snapshot = std::function<ArchivePtr(Progress&)>;

/// Orders the steps of all documents by when they were asked for. The state that a file was opened in has 0.
using StepSerial = std::uint64_t;

/// One open file with the archives that are open inside it, or the loose pictures below one folder. It knows the mod
/// that it is edited for, and so where it is saved. All that changes it runs on workers, one thing after another, in
/// the order asked.
class Document : public QObject {
    Q_OBJECT
public:
    using OnSaved = std::function<void(const SaveOutcome&)>;

    Document(OpenedFile opened, Jobs& jobs);

    const OpenFile& file() const { return *file_; }
    const DocumentKey& key() const { return key_; }
    /// Null for a member that is not open.
    ArchivePtr archive(EntryId member = wholeFile) const { return file_->state().archiveAt(member); }
    Snapshot snapshot(EntryId member) const;
    /// An open archive with the files that it was read from.
    StoredArchive stored(EntryId member) const;
    Location location(EntryId member = wholeFile) const;
    QString name(EntryId member = wholeFile) const;
    bool isFolder() const { return archive()->as<FolderState>() != nullptr; }
    /// What a save of a folder would change. Empty for a file.
    FileChanges unsavedFiles() const;
    /// All that it and its open members were read from.
    std::vector<Path> files() const;
    /// Another number after each change of state.
    int revision() const { return revision_; }

    bool isModified() const { return file_->isModified(); }
    bool isBusy() const { return !queue_.empty() || !preparations_.empty(); }
    /// Whether closing or reading it again could lose something.
    bool hasWork() const { return isModified() || pendingEdits_ > 0 || !preparations_.empty(); }
    /// Whether it holds nothing that its file does not: no edits, and no history.
    bool isPristine() const { return !hasWork() && file_->stepCount() == 1; }
    /// Whether another program has one of its entries, so that it must stay open.
    bool isWatched() const { return isWatched_; }
    void setWatched() { isWatched_ = true; }

    const EditedFor& editedFor() const { return editedFor_; }
    const ModLayersPtr& mod() const { return editedFor_.mod; }
    /// What an earlier mod protected stays protected.
    void setMod(const ModLayersPtr& mod);
    /// The same for a mod that the user has named, which ends any doubt about restored edits.
    void chooseMod(const ModLayersPtr& mod);
    /// What the user has agreed to for all of its saves.
    const Consents& consents() const { return consents_; }
    void addConsent(const Consent& consent) { consents_.insert(consent); }

    /// One undo step. A failure changes nothing.
    void edit(EntryId member, EditRequest request);
    /// Runs work that leads to an edit, such as reading dropped files. The document is busy meanwhile.
    void prepareEdit(const QString& title, Task task);
    /// False when there was none.
    bool cancelPreparations();
    /// With `image`, reads an open member again.
    void openMember(EntryId member, const std::optional<Location>& image, std::function<void()> then, OnError onError);

    /// Calls `paused` once all that was asked before is done. All that is asked later waits for resume().
    void pause(std::function<void()> paused) { enqueue(std::move(paused)); }
    void resume() { finishStep(); }
    /// Goes to the last step that is no newer than `serial`. Only while paused.
    void goTo(StepSerial serial);
    void forgetRedo() { file_->forgetRedo(); }

    void save(SaveRequest request, OnSaved then, OnError onError);
    /// Drops the edits and the history. Entries keep their ids.
    void reload(const std::optional<Location>& image);
    /// The same, but only if its files have changed and it has no edits by then.
    void followDisk();
    /// Takes the other program's version as what is on disk, and the merged edits as a new step. `revision` is the
    /// one that they were carried over from.
    void takeMerged(const CarriedEdits& carried, int revision, std::function<void()> then);

    /// The file that another program has changed, where the document could not simply follow.
    const std::optional<Location>& outsideChange() const { return outsideChange_; }
    /// For the disk's watcher. Empty while the document is busy.
    Task lookAtDisk();

    /// Those of the present state, once findProblems() has finished.
    const Problems& problems(EntryId member) { return checks_.problems(member); }
    bool hasProblem(EntryId member, EntryId entry) { return checks_.hasProblem(member, entry); }
    void findProblems(EntryId member);

Q_SIGNALS:
    /// An edit is worked out, and about to become a step. A listener stops it by clearing `*isAllowed`.
    void editProposed(tessera::EntryId member, const tessera::Changes& changes, bool* isAllowed);
    /// It is in another state, for whatever reason. The signal that names the reason follows.
    void contentChanged();
    void edited(tessera::EntryId member, const tessera::Changes& changes);
    /// By undo or redo.
    void stepped(tessera::EntryId member, const tessera::Changes& changes);
    void saved(const tessera::ui::SaveOutcome& outcome);
    void reloaded();
    void modChanged();
    void outsideChangeSeen();
    /// Modified, busy, at another step, or changed by another program.
    void statusChanged();
    void problemsChanged();
    void cautioned(const QStringList& lines);

private:
    struct MadeEdit;

    static StepSerial nextSerial();
    void enqueue(std::function<void()> start);
    void finishStep();
    OnError finishingOn(OnError onError);
    void announceContent();
    void takeEdit(EntryId member, const EditRequest& request, StepSerial serial, MadeEdit made);
    void takeSave(const SavedFile& file, const SaveOutcome& outcome, StepSerial serial);
    void takeReloaded(std::shared_ptr<OpenFile> file);
    void takeDiskAsCurrent();
    void safeguardDisk();

    Jobs& jobs_;
    std::shared_ptr<OpenFile> file_;
    DocumentKey key_;
    EditedFor editedFor_;
    /// The first one is running.
    std::deque<std::function<void()>> queue_;
    int pendingEdits_ = 0;
    /// The owners of their jobs.
    std::list<QObject> preparations_;
    int revision_ = 0;
    bool isWatched_ = false;
    Consents consents_;
    QuickChecks checks_;
    LatestJob safeguarding_;
    std::optional<Location> outsideChange_;
    /// Counts saves and reloads, which outdate a look at the disk.
    int diskVersion_ = 0;
};

using DocumentList = std::vector<QPointer<Document>>;

} // namespace tessera::ui
