#pragma once

#include "core/store/stored_archive.h"
#include "ui/common/jobs.h"

#include <deque>

class QUndoStack;

namespace tessera::ui {

/// An open archive with its undo history. Edits and saves run on workers, one after another, in the order asked.
class Document : public QObject {
    Q_OBJECT

public:
    using Edit = std::function<ArchivePtr(const Archive&, Progress&)>;

    Document(StoredArchive stored, Jobs& jobs, bool isUnsaved = false);
    ~Document() override;

    const ArchivePtr& archive() const { return archive_; }
    const Format& format() const { return archive_->format(); }
    /// As last read from disk.
    const StoredArchive& stored() const { return stored_; }
    const Location& location() const { return stored_.location; }
    QString name() const;
    QUndoStack& undoStack() const { return *undoStack_; }
    bool isModified() const;
    bool isBusy() const { return !queue_.empty(); }

    /// One undo step. A failure changes nothing, and goes to `onError` or else to the jobs' failed().
    void edit(const QString& title, Edit change, std::function<void()> then = {}, OnError onError = {});
    /// For a result that a dialog already has. `change` runs only if that is null or the archive is no longer `base`.
    void editAsPreviewed(const QString& title, ArchivePtr base, ArchivePtr result, Edit change);
    void save(const Location& target, bool overwrite, std::function<void()> then, OnError onError);
    /// Drops the edits and the history.
    void reload(const std::optional<Location>& image);

    /// For a container without edits, after one of its members was saved into it. That becomes an undo step.
    void followMemberSave(const QString& title);
    /// For a member with edits, after its container was saved as `file`. They then belong there.
    void followContainer(const Path& file);

    /// Those of the present state, once findProblems() has finished.
    const Problems& problems() const { return problems_; }
    /// Starts the quick check, unless this state has had it.
    void findProblems();

    /// Set once lookForOutsideChange() has seen one.
    const std::optional<Location>& outsideChange() const { return outsideChange_; }
    void lookForOutsideChange();

Q_SIGNALS:
    void archiveChanged();
    /// Modified, busy, or changed by another program.
    void stateChanged();
    void problemsChanged();
    /// Entries that an edit made, for selecting.
    void entriesAdded(const tessera::EntryIds& ids);
    void saved();

private:
    class SwapCommand;

    void enqueue(std::function<void()> start);
    void finishStep();
    OnError finishingOn(OnError onError);
    void runEdit(const QString& title, const Edit& change, const std::function<void()>& then, const OnError& onError);
    void setArchive(ArchivePtr archive);

    Jobs& jobs_;
    StoredArchive stored_;
    ArchivePtr archive_;
    QUndoStack* undoStack_;
    /// The first one is running.
    std::deque<std::function<void()>> queue_;
    Problems problems_;
    bool problemsAskedFor_ = false;
    LatestJob problemsJob_;
    std::optional<Location> outsideChange_;
};

} // namespace tessera::ui
