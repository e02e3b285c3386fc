#pragma once

#include "core/store/open_file.h"
#include "core/tasks/edit.h"
#include "ui/common/jobs.h"

#include <QPointer>

#include <deque>
#include <unordered_set>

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

/// Gives an archive as it was when this was made, with the edits of its open members in it. For a worker.
using Snapshot = std::function<ArchivePtr(Progress&)>;

/// One open file with the archives that are open inside it: one modified mark, one history and one save.
/// All that changes it runs on workers, one thing after another, in the order asked.
class Document : public QObject {
    Q_OBJECT

public:
    using OnSaved = std::function<void(const SaveReport&)>;

    /// `realPath` is what its file is known by, however that was spelt.
    Document(std::shared_ptr<OpenFile> file, Path realPath, Jobs& jobs);

    const OpenFile& file() const { return *file_; }
    const Path& realPath() const { return realPath_; }
    /// Null for a member that is not open.
    ArchivePtr archive(EntryId member = wholeFile) const { return file_->state().archiveAt(member); }
    Snapshot snapshot(EntryId member) const;
    /// An open archive with the files that it was read from.
    StoredArchive stored(EntryId member) const;
    Location location(EntryId member = wholeFile) const;
    QString name(EntryId member = wholeFile) const;
    bool isModified() const { return file_->isModified(); }
    bool isBusy() const { return !queue_.empty(); }
    /// Whether closing or reading it again could lose something.
    bool hasWork() const { return isModified() || pendingEdits_ > 0; }

    /// Whether another program has one of its entries, so that it must stay open.
    bool isWatched() const { return isWatched_; }
    void setWatched() { isWatched_ = true; }

    /// One undo step. A failure changes nothing.
    void edit(EntryId member, EditRequest request);
    void stepBy(int steps);
    void goToStep(std::size_t step);
    void save(const Location& target, const SaveOptions& options, OnSaved then, OnError onError);
    /// Writes a member as loose files. Its edits then belong to those, and leave this file as an undo step.
    void saveMember(EntryId member, const Location& target, const SaveOptions& options, OnSaved then, OnError onError);
    /// Drops the edits and the history. Entries keep their ids.
    void reload(const std::optional<Location>& image);
    /// The same, unless it has edits by then.
    void followDisk();
    /// With `image`, reads an open member again.
    void openMember(EntryId member, const std::optional<Location>& image, std::function<void()> then, OnError onError);

    /// Those of the present state, once findProblems() has finished.
    const Problems& problems(EntryId member) { return checks_[member].problems; }
    bool hasProblem(EntryId member, EntryId entry) { return checks_[member].faulty.contains(entry); }
    /// Starts the quick check, unless this state has had it.
    void findProblems(EntryId member);
    /// Set once lookForOutsideChange() has seen one.
    const std::optional<Location>& outsideChange() const { return outsideChange_; }
    void lookForOutsideChange();

Q_SIGNALS:
    void archiveChanged();
    /// Modified, busy, at another step, or changed by another program.
    void stateChanged();
    void problemsChanged();
    /// Entries that an edit made, for selecting.
    void entriesAdded(const tessera::EntryIds& ids);
    void cautioned(const QStringList& lines);
    /// `written` has the real paths of all the files that changed.
    void saved(const std::vector<tessera::Path>& written);

private:
    struct Check {
        std::weak_ptr<const Archive> asked;
        Problems problems;
        std::unordered_set<EntryId> faulty;
        LatestJob job;
    };

    void enqueue(std::function<void()> start);
    void finishStep();
    OnError finishingOn(OnError onError);
    void readAgain(const std::optional<Location>& image);

    Jobs& jobs_;
    std::shared_ptr<OpenFile> file_;
    Path realPath_;
    /// The first one is running.
    std::deque<std::function<void()>> queue_;
    int pendingEdits_ = 0;
    bool isWatched_ = false;
    std::map<EntryId, Check> checks_;
    std::optional<Location> outsideChange_;
    /// Counts saves and reloads, which outdate a look at the disk.
    int diskVersion_ = 0;
};

/// An open archive: a document's own, or one of its members. It turns false when that closes, so a dialog may keep it.
struct ArchiveRef {
    QPointer<Document> document;
    EntryId member = wholeFile;

    explicit operator bool() const { return document && archive(); }
    bool operator==(const ArchiveRef& other) const { return document == other.document && member == other.member; }

    ArchivePtr archive() const { return document->archive(member); }
    const Format& format() const { return archive()->format(); }
    Location location() const { return document->location(member); }
    QString name() const { return document->name(member); }
    /// Does nothing once the document is gone.
    void edit(EditRequest request) const {
        if (document)
            document->edit(member, std::move(request));
    }
};

} // namespace tessera::ui
