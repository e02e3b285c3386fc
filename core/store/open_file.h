#pragma once

#include "core/store/file_state.h"
#include "core/store/undo_list.h"

namespace tessera {

/// A file being edited: its undo states, and what the disk holds. It never reads or writes; other functions do, on any
/// thread, and their results come back here.
class OpenFile : public UndoList<FileState> {
public:
    explicit OpenFile(StoredArchive stored) : UndoList({stored.archive}), disk_{std::move(stored)} {}
    /// With edits that the disk lacks.
    OpenFile(FileState state, OnDisk disk) : UndoList(std::move(state)), disk_(std::move(disk)) {}

    const OnDisk& disk() const { return disk_; }
    bool isModified() const { return !disk_.holds(state()); }

    /// A new step, unless nothing changed; returns which.
    bool push(StepLabel label, FileState next);
    /// What the disk holds has been read anew.
    void setDisk(OnDisk disk) { disk_ = std::move(disk); }
    /// Opening a member is no step: every state that holds the same bytes gets it. `opened` came from the present
    /// state.
    void addMember(EntryId id, const StoredArchive& opened);
    /// For the present state, as it was read back.
    void recordSave(FileState state, OnDisk disk);

private:
    OnDisk disk_;
};

} // namespace tessera
