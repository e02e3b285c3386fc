#include "ui/documents/folder_document.h"

#include "core/store/folder/folder_view.h"
#include "core/write/folder_plan.h"
#include "ui/common/text.h"

namespace tessera::ui {

FolderDocument::FolderDocument(FolderState state, EditedFor editedFor, Jobs& jobs)
    : Document({Location{state.root()}}, std::move(editedFor), jobs), state_(std::move(state)), history_(state_.shown) {
}

std::vector<Path> FolderDocument::files() const {
    std::vector<Path> all{state_.root()};
    for (const auto& [path, change] : state_.unsaved())
        all.push_back(path);
    return all;
}

DraftWriter FolderDocument::draftWriter() const {
    return [state = state_, purpose = editedFor_](const Path& folder, Progress& progress) {
        writeDraft(folder, state, purpose, progress);
    };
}

QString FolderDocument::nameOf(const EditScope& scope) const {
    return shown(scope.folder && !scope.folder->folder.empty() ? std::string(baseName(scope.folder->folder))
                                                               : location().fileName());
}

const Format* FolderDocument::formatOf(const EditScope&) const {
    return &folderFormat();
}

Snapshot FolderDocument::contentOf(const EditScope& scope) const {
    return [state = state_, folder = scope.folder](Progress& progress) { return state.view(*folder, progress); };
}

bool FolderDocument::push(StepLabel label, const FolderStepPtr& step) {
    if (step == state_.shown)
        return false;
    state_.shown = step;
    history_.push(std::move(label), step);
    return true;
}

std::function<Document::MadeEdit(Progress&)> FolderDocument::editWork(const EditScope& scope, Edit change) {
    return [this, state = state_, folder = scope.folder, change = std::move(change), mod = mod()](Progress& progress) {
        const ArchivePtr view = state.view(*folder, progress);
        const ArchivePtr result = change(*view, progress);
        FolderState next = state;
        next.shown = state.stepFor(*view, *result, mod, progress);
        MadeEdit made{next.changesSince(state.shown)};
        made.warnings = newWarnings(view, {result}, progress);
        made.push = [this, step = next.shown](StepLabel label) { return push(std::move(label), step); };
        return made;
    };
}

std::pair<EntryId, Changes> FolderDocument::stepTo(std::size_t step) {
    history_.goTo(step);
    const FolderStepPtr before = std::exchange(state_.shown, history_.state());
    return {wholeFile, state_.changesSince(before)};
}

std::function<Document::MadeSave(Progress&)> FolderDocument::saveWork(SaveRequest request) {
    return [this, state = state_, intent = std::move(request.intent)](Progress& progress) {
        FolderPlan plan = planFolderSave(state, intent, progress);
        MadeSave made;
        made.outcome.report = plan.writes.commit(progress);
        made.outcome.target = {plan.target};
        made.outcome.wasNamed = intent.target.has_value();
        // A folder that was moved is the same folder, so undo goes on from what was saved there.
        if (plan.target != state.root() && isFolder(state.root())) {
            made.take = [this, place = shown(toUtf8(plan.target.filename()))](StepSerial serial) {
                push({tr("Move the edits to %1").arg(place).toStdString(), {}, serial}, state_.saved);
            };
            return made;
        }
        state.noteSaved();
        WrittenFiles files{plan.target == state.root() ? std::move(plan.result) : FileChanges()};
        for (const auto& [path, change] : files.changes)
            if (const auto stamp = os::stampOf(path))
                files.stamps[path] = *stamp;
        made.take = [this, files](StepSerial) {
            state_.saved = state_.shown;
            Q_EMIT written(files);
        };
        return made;
    };
}

} // namespace tessera::ui
