#include "core/io/system/system.h"
#include "core/store/folder/folder_saving.h"
#include "ui/common/text.h"
#include "ui/documents/document.h"

namespace tessera::ui {
namespace {

struct Written {
    SavedFile file;
    SaveOutcome outcome;
    DocumentKey key;
};

Written writtenFolder(const SaveRequest& request, const FileState& state, const OnDisk& disk, Progress& progress) {
    const FolderState& files = *state.archive->as<FolderState>();
    const Path& root = disk.file.location.file;
    const Path target = request.intoMod ? request.intoMod->top().folder : request.target ? request.target->file : root;
    const bool goesHome = !request.intoMod && isSameFile(target, root);
    Written result{SavedFile{state, disk},
                   SaveOutcome{.target = Location{target}, .isAtHome = goesHome, .leftFolder = !goesHome},
                   DocumentKey{{root}}};
    SaveOptions options = request.options;
    if (goesHome) {
        options.overwrite = request.replacesOutsideChange;
        result.outcome.report = saveFolder(files, *disk.file.archive, options, progress);
        result.file.disk.file.archive = state.archive;
    } else {
        options.overwrite |= request.replacesNewcomers;
        const auto placeFor = [&](const Path& file) {
            return request.intoMod ? request.intoMod->looseLocation({file}).file
                                   : target / file.lexically_relative(root);
        };
        result.outcome.report =
            saveChangesElsewhere(files.changesFrom(*disk.file.archive), placeFor, options, progress);
        result.file.state.archive = disk.file.archive;
    }
    return result;
}

Written writtenFile(const SaveRequest& request, const FileState& state, const OnDisk& disk, Progress& progress) {
    const bool goesHome =
        !request.target || (request.member == wholeFile && request.target->isSameAs(disk.file.location));
    auto [member, destination] = goesHome ? planSave(state, disk, request.options)
                                          : SavePlan{request.member, {*request.target, request.options}};
    if (request.replacesNewcomers)
        destination = keepingPresentFiles(std::move(destination), state.archiveAt(member)->format());
    const auto& [target, options] = destination;
    Written result;
    if (member != wholeFile)
        result.file = saveMemberLoose(state, disk, member, target, options, progress);
    else if (request.replacesOutsideChange)
        result.file = saveOverOutsideChange(state, disk, destination, progress);
    else
        result.file = saveFile(state, disk, target, options, progress);

    result.outcome = {.report = result.file.report, .target = target, .member = member, .isAtHome = goesHome};
    result.key = keyOf(result.file.disk.file.location, options.mod);
    return result;
}

Written written(const SaveRequest& request, const FileState& state, const OnDisk& disk, Progress& progress) {
    Written result = (state.archive->as<FolderState>() ? writtenFolder : writtenFile)(request, state, disk, progress);
    for (const Location& place : result.outcome.report.written)
        result.outcome.written.push_back(os::realPath(place.file));
    return result;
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

void Document::setMod(const ModLayersPtr& mod) {
    const ModLayersPtr& earlier = editedFor_.mod;
    const ModLayersPtr next = earlier ? std::make_shared<ModLayers>(mod->including(*earlier)) : mod;
    if (earlier && earlier->all() == next->all())
        return;
    editedFor_.mod = next;
    Q_EMIT modChanged();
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

void Document::save(SaveRequest request, OnSaved then, OnError onError) {
    enqueue([this, asked = std::move(request), then = std::move(then), onError = std::move(onError),
             serial = nextSerial()] {
        SaveRequest forMod = asked;
        forMod.options.mod = mod();
        jobs_.run(
            tr("Saving %1").arg(asked.target ? shown(asked.target->fileName()) : name()), this,
            [forMod, state = file_->state(), disk = file_->disk()](Progress& progress) {
                return written(forMod, state, disk, progress);
            },
            [this, then, serial](const Written& result) {
                key_ = result.key;
                takeSave(result.file, result.outcome, serial);
                finishStep();
                if (then)
                    then(result.outcome);
            },
            finishingOn(onError));
    });
}

void Document::takeSave(const SavedFile& file, const SaveOutcome& outcome, StepSerial serial) {
    if (outcome.leftFolder) {
        file_->push(tr("Move the edits to %1").arg(shown(outcome.target.fileName())).toStdString(), file.state, {},
                    serial);
    } else if (outcome.member == wholeFile) {
        file_->recordSave(file);
        editedFor_.isUnknown = false;
        takeDiskAsCurrent();
        safeguardDisk();
    } else {
        const QString title = tr("Move the edits of %1 to loose files").arg(name(outcome.member));
        file_->push(title.toStdString(), file.state, {}, serial);
    }
    announceContent();
    Q_EMIT saved(outcome);
}

void Document::takeDiskAsCurrent() {
    outsideChange_.reset();
    ++diskVersion_;
}

void Document::safeguardDisk() {
    safeguarding_.run(
        {},
        [disk = file_->disk()](Progress& progress) {
            safeguard(disk, progress);
            return true;
        },
        // A file that has changed already is the watcher's to report.
        [](bool) {}, [](const Error&) {});
}

void Document::reload(const std::optional<Location>& image) {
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

void Document::followDisk() {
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

void Document::takeReloaded(std::shared_ptr<OpenFile> file) {
    file_ = std::move(file);
    takeDiskAsCurrent();
    announceContent();
    Q_EMIT reloaded();
}

void Document::takeMerged(const CarriedEdits& carried, int revision, std::function<void()> then) {
    enqueue([this, carried, revision, then = std::move(then), serial = nextSerial()] {
        jobs_.run(
            tr("Merging"), this,
            [carried, isOutdated = revision != revision_](Progress& progress) {
                if (isOutdated)
                    failIn(carried.disk.file.location.text(), ErrorKind::Refused,
                           "it was edited during the merge; start that again");
                return carried.merged(progress);
            },
            [this, disk = carried.disk, then, serial](FileState state) {
                file_->setDisk(disk);
                file_->push(tr("Merge with the other program's changes").toStdString(), std::move(state), {}, serial);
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

Task Document::lookAtDisk() {
    if (isBusy())
        return {};
    // What the game or a parent supplied is not replaced by a save, so its changes stand in no edit's way.
    return [this, alive = QPointer(this), state = file_->state(), disk = file_->disk(), follows = isPristine(),
            ignored = isPristine() ? nullptr : mod(), version = diskVersion_,
            revision = revision_](Progress&) -> std::function<void()> {
        const std::optional<Location> changed = changedPart(partsAtStake(disk.allParts(), ignored));
        const std::shared_ptr<OpenFile> fresh = changed && follows ? openedIfPossible(state, disk) : nullptr;
        return [=, this] {
            // Our own save changes the file too.
            if (!alive || isBusy() || version != diskVersion_ || revision != revision_)
                return;
            if (!fresh && outsideChange_ == changed)
                return;
            if (fresh) {
                takeReloaded(fresh);
            } else {
                outsideChange_ = changed;
                Q_EMIT outsideChangeSeen();
            }
            Q_EMIT statusChanged();
        };
    };
}

} // namespace tessera::ui
