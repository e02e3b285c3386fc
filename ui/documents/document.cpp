#include "ui/documents/document.h"

#include "core/archive/format.h"
#include "ui/common/text.h"

namespace tessera::ui {
namespace {

QString titleFor(const QString& pattern, const Changes& changes) {
    if (!pattern.contains("%1"))
        return pattern;
    std::vector<std::string> names;
    for (const std::vector<std::string>* list : {&changes.added, &changes.replaced, &changes.removed})
        names.insert(names.end(), list->begin(), list->end());
    // Removing a tile renames all that follow, which is not worth naming.
    for (std::size_t i = 0; i < changes.renamed.size() && changes.removed.empty(); ++i)
        names.push_back(changes.renamed[i].first + " → " + changes.renamed[i].second);
    return pattern.arg(shown(listText(names, 2))).trimmed();
}

std::vector<Path> realPathsOf(const SaveReport& report) {
    std::vector<Path> paths;
    for (const Location& written : report.written)
        paths.push_back(os::realPath(written.file));
    return paths;
}

std::shared_ptr<OpenFile> openedAgain(const FileState& shown, const Location& location,
                                      const std::optional<Location>& image) {
    const StoredArchive stored = openStored(location, image);
    adoptIds(*stored.archive, *shown.archive);
    auto file = std::make_shared<OpenFile>(stored);
    for (const auto& [id, old] : shown.members) {
        try {
            const StoredArchive member = openInside(stored.archive, location.file, id, old.image);
            adoptIds(*member.archive, *old.archive);
            file->addMember(id, member);
        } catch (const Error&) {
            // Its row says why when it is next picked.
        }
    }
    return file;
}

} // namespace

Document::Document(std::shared_ptr<OpenFile> file, Path realPath, Jobs& jobs)
    : jobs_(jobs), file_(std::move(file)), realPath_(std::move(realPath)) {}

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

void Document::enqueue(std::function<void()> start) {
    queue_.push_back(std::move(start));
    if (queue_.size() == 1) {
        // A copy, since a step that ends at once takes itself off the queue.
        std::function<void()>(queue_.front())();
        Q_EMIT stateChanged();
    }
}

void Document::finishStep() {
    queue_.pop_front();
    if (!queue_.empty())
        std::function<void()>(queue_.front())();
    Q_EMIT stateChanged();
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

void Document::edit(EntryId member, EditRequest request) {
    struct Made {
        FileState state;
        Changes changes;
        std::vector<std::string> cautions;
    };
    ++pendingEdits_;
    enqueue([this, member, request = std::move(request)] {
        const auto work = [member, change = request.change, state = file_->state(), disk = file_->disk(),
                           file = name(member).toStdString()](Progress& progress) {
            Made made{inFile(file, [&] { return edited(state, disk, member, change, progress); })};
            const ArchivePtr before = state.archiveAt(member);
            const ArchivePtr after = made.state.archiveAt(member);
            made.changes = changesBetween(*before, *after);
            const std::vector<std::string> known = before->cautions();
            made.cautions = after->cautions();
            std::erase_if(made.cautions, [&](const std::string& line) { return std::ranges::count(known, line) > 0; });
            if (after != before)
                std::ranges::move(after->report(), std::back_inserter(made.cautions));
            return made;
        };
        const auto done = [this, member, request](Made made) {
            --pendingEdits_;
            const QString title = titleFor(request.title, made.changes);
            file_->push((member == wholeFile ? title : tr("%1, in %2").arg(title, name(member))).toStdString(),
                        std::move(made.state), request.run);
            Q_EMIT archiveChanged();
            if (!made.changes.addedIds.empty())
                Q_EMIT entriesAdded(made.changes.addedIds);
            if (!made.cautions.empty())
                Q_EMIT cautioned(shownLines(made.cautions));
            finishStep();
            if (request.then)
                request.then(made.changes);
        };
        jobs_.run(titleFor(request.title, {}), this, work, done,
                  [this, finish = finishingOn(request.onError)](const Error& error) {
                      --pendingEdits_;
                      finish(error);
                  });
    });
}

void Document::stepBy(int steps) {
    enqueue([this, steps] {
        file_->goTo(static_cast<std::size_t>(
            std::max<std::ptrdiff_t>(0, static_cast<std::ptrdiff_t>(file_->position()) + steps)));
        Q_EMIT archiveChanged();
        finishStep();
    });
}

void Document::goToStep(std::size_t step) {
    stepBy(static_cast<int>(step) - static_cast<int>(file_->position()));
}

void Document::save(const Location& target, const SaveOptions& options, OnSaved then, OnError onError) {
    enqueue([this, target, options, then = std::move(then), onError = std::move(onError)] {
        const auto work = [target, options, state = file_->state(), disk = file_->disk()](Progress& progress) {
            SavedFile saved = saveFile(state, disk, target, options, progress);
            std::vector<Path> written = realPathsOf(saved.report);
            return std::tuple(std::move(saved), std::move(written), os::realPath(target.file));
        };
        jobs_.run(
            tr("Saving %1").arg(shown(target.fileName())), this, work,
            [this, then](const std::tuple<SavedFile, std::vector<Path>, Path>& result) {
                const auto& [file, written, path] = result;
                file_->recordSave(file);
                realPath_ = path;
                outsideChange_.reset();
                ++diskVersion_;
                Q_EMIT archiveChanged();
                Q_EMIT saved(written);
                finishStep();
                if (then)
                    then(file.report);
            },
            finishingOn(onError));
    });
}

void Document::saveMember(EntryId member, const Location& target, const SaveOptions& options, OnSaved then,
                          OnError onError) {
    enqueue([this, member, target, options, then = std::move(then), onError = std::move(onError)] {
        const auto work = [member, target, options, state = file_->state(), disk = file_->disk()](Progress& progress) {
            if (!state.members.contains(member))
                fail(ErrorKind::Refused, "that archive is no longer open");
            StoredArchive origin = disk.originOf(state.members.at(member), disk.file.location.file);
            makeFolders(target.file.parent_path());
            SaveReport report = saveArchive(*origin.archive, origin, target, options, progress);
            std::vector<Path> written = realPathsOf(report);
            FileState rest = state;
            if (!disk.holds(member, state))
                rest.members.at(member).archive =
                    disk.members.contains(member) && disk.holds(wholeFile, state)
                        ? disk.members.at(member)
                        : openInside(state.archive, disk.file.location.file, member, origin.image).archive;
            return std::tuple(std::move(report), std::move(written), std::move(rest));
        };
        jobs_.run(
            tr("Saving %1").arg(shown(target.fileName())), this, work,
            [this, member, then](const std::tuple<SaveReport, std::vector<Path>, FileState>& result) {
                const auto& [report, written, rest] = result;
                file_->push(tr("Move the edits of %1 to loose files").arg(name(member)).toStdString(), rest);
                Q_EMIT archiveChanged();
                Q_EMIT saved(written);
                finishStep();
                then(report);
            },
            finishingOn(onError));
    });
}

void Document::reload(const std::optional<Location>& image) {
    enqueue([this, image] { readAgain(image); });
}

void Document::followDisk() {
    enqueue([this] { isModified() ? finishStep() : readAgain(file_->disk().file.image); });
}

void Document::readAgain(const std::optional<Location>& image) {
    jobs_.run(
        tr("Opening %1").arg(name()), this,
        [state = file_->state(), place = location(), image](Progress&) { return openedAgain(state, place, image); },
        [this](std::shared_ptr<OpenFile> file) {
            file_ = std::move(file);
            outsideChange_.reset();
            ++diskVersion_;
            Q_EMIT archiveChanged();
            finishStep();
        },
        finishingOn({}));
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
                Q_EMIT archiveChanged();
                finishStep();
            },
            finishingOn(onError));
    });
}

void Document::findProblems(EntryId member) {
    const ArchivePtr checked = archive(member);
    if (!checked || checks_[member].asked.lock() == checked)
        return;
    checks_[member].asked = checked;
    const auto show = [this, member, checked](Problems found) {
        if (checked != archive(member)) {
            if (checks_[member].asked.lock() == checked)
                checks_[member].asked.reset();
            return;
        }
        Check& check = checks_[member];
        check.problems = std::move(found);
        check.faulty.clear();
        for (const Problem& problem : check.problems)
            if (problem.entry)
                check.faulty.insert(problem.entry->id);
        Q_EMIT problemsChanged();
    };

    checks_[member].job.replace(jobs_.run(
        {}, this,
        [stored = stored(member)](Progress& progress) {
            Problems found = quickProblems(*stored.archive, progress);
            std::ranges::move(stored.placeProblems(), std::back_inserter(found));
            return found;
        },
        show,
        [show](const Error& error) {
            if (error.kind != ErrorKind::Cancelled)
                show({{Severity::Error, "unreadable", describe(error)}});
        }));
}

void Document::lookForOutsideChange() {
    if (isBusy() || outsideChange_)
        return;
    jobs_.run(
        {}, this, [parts = file_->disk().allParts()](Progress&) { return changedPart(parts); },
        [this, version = diskVersion_](std::optional<Location> changed) {
            // Our own save changes the file too.
            if (!changed || isBusy() || version != diskVersion_)
                return;
            outsideChange_ = std::move(changed);
            Q_EMIT stateChanged();
        });
}

} // namespace tessera::ui
