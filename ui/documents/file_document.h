#pragma once

#include "core/tasks/outside_change.h"
#include "core/tasks/save.h"
#include "ui/documents/document.h"
#include "ui/documents/quick_checks.h"

namespace tessera::ui {

/// One open file, with the archives that are open inside it.
class FileDocument final : public Document {
    Q_OBJECT

public:
    FileDocument(OpenedFile opened, Jobs& jobs);

    Location location() const override { return file_->disk().file.location; }
    std::vector<Path> files() const override;
    bool isModified() const override { return file_->isModified(); }
    DraftWriter draftWriter() const override;
    QString nameOf(const EditScope& scope) const override;
    const Format* formatOf(const EditScope& scope) const override;
    Snapshot contentOf(const EditScope& scope) const override;

    const OpenFile& file() const { return *file_; }
    /// Null for a member that is not open.
    ArchivePtr archive(EntryId member = wholeFile) const { return file_->state().archiveAt(member); }
    /// The archive, including the edits of its open members.
    Snapshot snapshot(EntryId member) const;
    /// An open archive with the files that it was read from.
    StoredArchive stored(EntryId member) const;
    Location locationOf(EntryId member) const;

    /// With `image`, reads an open member again.
    void openMember(EntryId member, const std::optional<Location>& image, std::function<void()> then, OnError onError);
    /// Drops the edits and the history. Entries keep their ids.
    void reload(const std::optional<Location>& image);
    void followDisk() override;
    /// Takes the other program's version as what is on disk, and the merged edits as a new step. `revision` is the
    /// one that they were carried over from.
    void takeMerged(const CarriedEdits& carried, int revision, std::function<void()> then);
    /// The file that another program has changed, if the document could not simply reload it.
    const std::optional<Location>& outsideChange() const { return outsideChange_; }
    /// For the disk's watcher. Empty while the document is busy.
    Task lookAtDisk();

    /// The problems of the present state, once findProblems() has finished.
    const Problems& problems(EntryId member) { return checks_.problems(member); }
    bool hasProblem(EntryId member, EntryId entry) { return checks_.hasProblem(member, entry); }
    void findProblems(EntryId member);

Q_SIGNALS:
    void reloaded();
    void problemsChanged();

private:
    UndoSteps& undoSteps() override { return *file_; }
    std::function<MadeEdit(Progress&)> editWork(const EditScope& scope, Edit change) override;
    std::function<MadeSave(Progress&)> saveWork(SaveRequest request) override;
    std::pair<EntryId, Changes> stepTo(std::size_t step) override;

    void takeSave(const SavedFile& saved, EntryId member, StepSerial serial);
    void takeReloaded(std::shared_ptr<OpenFile> file);
    void takeDiskAsCurrent();
    void safeguardDisk();

    std::shared_ptr<OpenFile> file_;
    QuickChecks checks_;
    LatestJob safeguarding_;
    std::optional<Location> outsideChange_;
    /// Counts saves and reloads, which outdate a look at the disk.
    int diskVersion_ = 0;
};

} // namespace tessera::ui
