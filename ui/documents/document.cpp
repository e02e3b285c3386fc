#include "ui/documents/document.h"

#include "core/rules/judging.h"
#include "ui/common/text.h"

namespace tessera::ui {
namespace {

QString titleFor(const QString& pattern, const Changes& changes) {
    if (!pattern.contains("%1"))
        return pattern;
    const auto shortName = [](const EntryPtr& entry) {
        return entry->isFile() ? std::string(baseName(entry->name)) : entry->name;
    };
    std::vector<std::string> names;
    std::ranges::transform(changes.added, std::back_inserter(names), shortName);
    std::ranges::transform(changes.replaced, std::back_inserter(names), shortName, &Changes::Pair::after);
    std::ranges::transform(changes.removed, std::back_inserter(names), shortName);
    // Removing a tile renames all that follow, which is not worth naming.
    for (const auto& [before, after] : changes.removed.empty() ? changes.renamed : std::vector<Changes::Pair>()) {
        const bool staysInFolder = folderPart(before->name) == folderPart(after->name);
        names.push_back(staysInFolder ? shortName(before) + " → " + shortName(after)
                                      : before->name + " → " + after->name);
    }
    return pattern.arg(shown(listText(names, 2))).trimmed();
}

} // namespace

std::vector<std::string> Document::newWarnings(const ArchivePtr& before, const StoredArchive& after,
                                               Progress& progress) {
    std::vector<std::string> warnings = linesOf(warningsOfEdit(before, after, progress));
    if (after.archive != before)
        std::ranges::move(after.archive->report(), std::back_inserter(warnings));
    return warnings;
}

StepSerial Document::nextSerial() {
    static StepSerial last = 0;
    return ++last;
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
    Q_EMIT contentChanged();
}

void Document::setMod(const ModLayersPtr& mod) {
    const ModLayersPtr& earlier = editedFor_.mod;
    const ModLayersPtr next = earlier ? std::make_shared<ModLayers>(mod->including(*earlier)) : mod;
    if (earlier && earlier->all() == next->all())
        return;
    editedFor_.mod = next;
    Q_EMIT draftOutdated();
    enqueue([this] {
        jobs_.run(
            {}, this, [place = location(), now = editedFor_.mod](Progress&) { return keyOf(place, now); },
            [this](DocumentKey key) {
                key_ = std::move(key);
                finishStep();
            },
            finishingOn({}));
    });
}

void Document::chooseMod(const ModLayersPtr& mod) {
    editedFor_.isUnknown = false;
    setMod(mod);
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

void Document::edit(const EditScope& scope, EditRequest request) {
    // An edit cannot build on bytes that are gone, and the watcher may not have seen that yet.
    if (pendingEdits_ == 0 && !isModified() && steps().stepCount() == 1)
        followDisk();
    ++pendingEdits_;
    request.onError = [this, finish = finishingOn(std::move(request.onError))](const Error& error) {
        --pendingEdits_;
        finish(error);
    };
    const StepSerial serial = request.serial != 0 ? request.serial : nextSerial();
    enqueue([this, scope, request = std::move(request), serial] {
        jobs_.run(
            titleFor(request.title, {}), this,
            [work = editWork(scope, request.change), file = nameOf(scope).toStdString()](Progress& progress) {
                return inFile(file, [&] { return work(progress); });
            },
            [this, scope, request, serial](const MadeEdit& made) { takeEdit(scope, request, serial, made); },
            request.onError);
    });
}

void Document::takeEdit(const EditScope& scope, const EditRequest& request, StepSerial serial, const MadeEdit& made) {
    const QPointer alive(this);
    EditVerdict verdict = EditVerdict::Allowed;
    Q_EMIT editProposed(scope.member, made.changes, &verdict);
    if (!alive)
        return;
    if (verdict == EditVerdict::Cancelled)
        return request.onError(Error(ErrorKind::Cancelled, "the edit was cancelled"));
    --pendingEdits_;
    if (verdict == EditVerdict::MadeElsewhere) {
        finishStep();
        if (request.then)
            request.then({});
        return;
    }
    const QString title = titleFor(request.title, made.changes);
    const QString step = scope.member == wholeFile ? title : tr("%1, in %2").arg(title, nameOf(scope));
    const bool changedAnything = made.push({step.toStdString(), request.run, serial});
    if (changedAnything) {
        announceContent();
        Q_EMIT edited(scope.member, made.changes);
    }
    if (!made.warnings.empty())
        Q_EMIT warned(shownLines(made.warnings));
    finishStep();
    if (request.then)
        request.then(made.changes);
}

void Document::goTo(StepSerial serial) {
    std::size_t step = steps().stepCount() - 1;
    while (step > 0 && steps().labelOf(step).serial > serial)
        --step;
    if (step == steps().position())
        return;
    const auto [member, changes] = stepTo(step);
    announceContent();
    Q_EMIT stepped(member, changes);
}

void Document::save(SaveRequest request, OnSaved then, OnError onError) {
    enqueue([this, request = std::move(request), then = std::move(then), onError = std::move(onError),
             serial = nextSerial()]() mutable {
        const std::optional<Location> target = request.intent.target;
        request.intent.mod = mod();
        if (editedFor_.isUnknown)
            request.intent.ofUnknownMod = files();
        jobs_.run(
            tr("Saving %1").arg(target ? shown(target->fileName()) : name()), this,
            [work = saveWork(request)](Progress& progress) {
                MadeSave made = work(progress);
                for (const Location& place : made.outcome.report.written)
                    made.outcome.written.push_back(os::realPath(place.file));
                return made;
            },
            [this, then, serial](const MadeSave& made) {
                made.take(serial);
                announceContent();
                Q_EMIT saved(made.outcome);
                finishStep();
                if (then)
                    then(made.outcome);
            },
            finishingOn(onError));
    });
}

} // namespace tessera::ui
