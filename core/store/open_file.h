#pragma once

#include "core/store/file_state.h"

#include <deque>

namespace tessera {

/// A file being edited: its undo states, and what the disk holds. It never reads or writes; the functions of
/// file_state.h do, on any thread, and their results come back here.
class OpenFile {
public:
    static constexpr std::size_t mostSteps = 1000;
    /// Kept whatever the memory budget says.
    static constexpr std::size_t leastSteps = 3;

    explicit OpenFile(StoredArchive stored);
    /// With edits that the disk lacks.
    OpenFile(FileState state, OnDisk disk);

    const FileState& state() const { return steps_[position_].state; }
    const OnDisk& disk() const { return disk_; }
    bool isModified() const { return !disk_.holds(state()); }

    /// The first state has no title.
    std::size_t stepCount() const { return steps_.size(); }
    const std::string& titleOf(std::size_t step) const { return steps_[step].title; }
    /// Orders the steps of several files by when they were asked for.
    std::uint64_t serialOf(std::size_t step) const { return steps_[step].serial; }
    std::size_t position() const { return position_; }
    bool hasDroppedSteps() const { return hasDroppedSteps_; }
    void goTo(std::size_t step) { position_ = std::min(step, steps_.size() - 1); }

    /// A new step, unless nothing changed; returns which. Steps in a row with the same non-empty `run` become one.
    bool push(std::string title, FileState next, const std::string& run = {}, std::uint64_t serial = 0);
    /// Drops the steps that were undone.
    void forgetRedo();
    /// What the disk holds has been read anew.
    void setDisk(OnDisk disk) { disk_ = std::move(disk); }
    /// Opening a member is no step: every state that holds the same bytes gets it. `opened` came from the present
    /// state.
    void addMember(EntryId id, const StoredArchive& opened);
    /// `saved` came from the present state.
    void recordSave(const SavedFile& saved);

private:
    struct Step {
        std::string title;
        FileState state;
        std::string run;
        memory::Claim claim;
        std::uint64_t serial = 0;
    };

    std::deque<Step> steps_;
    std::size_t position_ = 0;
    OnDisk disk_;
    bool hasDroppedSteps_ = false;

    void dropOldSteps();
};

} // namespace tessera
