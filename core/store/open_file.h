#pragma once

#include "core/store/file_state.h"
#include "core/store/undo_list.h"

namespace tessera {

/// A file being edited: its undo states, and what the disk holds. It never reads or writes; other functions do, on any
/// thread, and their results come back here.
class OpenFile : public UndoList<FileState> {
public:
    explicit OpenFile(StoredArchive stored) : UndoList({stored.archive}), disk_{std::move(stored)} {}
    /// Starts with unsaved edits.
    OpenFile(FileState state, OnDisk disk) : UndoList(std::move(state)), disk_(std::move(disk)) {}

    const OnDisk& disk() const { return disk_; }
    bool isModified() const { return !disk_.holds(state()); }

    /// Adds a step unless nothing changed, and returns whether it did.
    bool push(StepLabel label, FileState next);
    /// Call after the disk has been read again.
    void setDisk(OnDisk disk) { disk_ = std::move(disk); }
    /// Adds an open member to every state that holds the same bytes, without a step. `opened` is from the present
    /// state.
    void addMember(EntryId id, const StoredArchive& opened);
    /// Records a save of the present state, as read back from disk.
    void recordSave(FileState state, OnDisk disk);

private:
    OnDisk disk_;
};

} // namespace tessera
