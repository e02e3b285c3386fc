#pragma once

#include "ui/documents/document.h"

namespace tessera::ui {

/// What a save has left in a folder.
struct WrittenFiles {
    FileChanges changes;
    std::map<Path, os::FileStamp> stamps;
};

/// The edits of the loose pictures below one folder. In its Changes, names are relative to that folder.
class FolderDocument final : public Document {
    Q_OBJECT

public:
    FolderDocument(FolderState state, EditedFor editedFor, Jobs& jobs);

    Location location() const override { return {state_.root()}; }
    std::vector<Path> files() const override;
    bool isModified() const override { return state_.shown != state_.saved; }
    DraftWriter draftWriter() const override;
    QString nameOf(const EditScope& scope) const override;
    const Format* formatOf(const EditScope& scope) const override;
    Snapshot contentOf(const EditScope& scope) const override;

    const FolderState& state() const { return state_; }

Q_SIGNALS:
    /// Emitted before contentChanged().
    void written(const tessera::ui::WrittenFiles& files);

private:
    UndoSteps& undoSteps() override { return history_; }
    std::function<MadeEdit(Progress&)> editWork(const EditScope& scope, Edit change) override;
    std::function<MadeSave(Progress&)> saveWork(SaveRequest request) override;
    std::pair<EntryId, Changes> stepTo(std::size_t step) override;

    bool push(StepLabel label, const FolderStepPtr& step);

    FolderState state_;
    UndoList<FolderStepPtr> history_;
};

} // namespace tessera::ui
