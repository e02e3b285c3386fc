#include "core/store/open_file.h"

#include <algorithm>

namespace tessera {
namespace {

/// Pixels and bytes count for themselves. What is left is the list of entries of each archive that changed.
std::size_t ownBytes(const FileState& state, const FileState& before) {
    std::size_t entries = state.archive != before.archive ? state.archive->entries().size() : 0;
    for (const auto& [id, member] : state.members)
        entries += member.archive != before.archiveAt(id) ? member.archive->entries().size() : 0;
    return entries * sizeof(EntryPtr);
}

bool isSameState(const FileState& a, const FileState& b) {
    return a.archive == b.archive && std::ranges::all_of(a.members, [&](const auto& member) {
               return member.second.archive == b.archiveAt(member.first);
           });
}

} // namespace

OpenFile::OpenFile(StoredArchive stored) : disk_{std::move(stored)} {
    steps_.push_back({{}, FileState{disk_.file.archive}, {}, memory::Claim()});
}

OpenFile::OpenFile(FileState state, OnDisk disk) : disk_(std::move(disk)) {
    steps_.push_back({{}, std::move(state), {}, memory::Claim()});
}

bool OpenFile::push(std::string title, FileState next, const std::string& run, std::uint64_t serial) {
    if (isSameState(next, state()))
        return false;
    const bool continuesRun = !run.empty() && position_ + 1 == steps_.size() && steps_.back().run == run;
    memory::Claim claim(ownBytes(next, state()));
    if (!continuesRun)
        ++position_;
    steps_.erase(steps_.begin() + static_cast<std::ptrdiff_t>(position_), steps_.end());
    steps_.push_back({std::move(title), std::move(next), run, std::move(claim), serial});
    dropOldSteps();
    return true;
}

void OpenFile::forgetRedo() {
    steps_.erase(steps_.begin() + static_cast<std::ptrdiff_t>(position_ + 1), steps_.end());
}

void OpenFile::dropOldSteps() {
    while (position_ > mostSteps || (position_ > leastSteps && memory::shouldDropHistory())) {
        steps_.pop_front();
        steps_.front().title.clear();
        --position_;
        hasDroppedSteps_ = true;
    }
}

void OpenFile::addMember(EntryId id, const StoredArchive& opened) {
    const Entries behind = entriesBehind(opened, *state().archive);
    const ArchivePtr replaced = state().archiveAt(id);
    std::map<const Archive*, bool> known;
    const auto holdsIt = [&](const Archive& container) {
        const auto [answer, isNew] = known.try_emplace(&container);
        return answer->second = isNew ? entriesBehind(opened, container) == behind : answer->second;
    };
    for (Step& step : steps_)
        if (step.state.archiveAt(id) == replaced && holdsIt(*step.state.archive))
            step.state.members[id] = opened;
    if (disk_.file.archive && holdsIt(*disk_.file.archive))
        disk_.record(id, opened);
}

void OpenFile::recordSave(const SavedFile& saved) {
    steps_[position_].state = saved.state;
    // Undo must be able to return to what was saved.
    steps_[position_].run.clear();
    disk_ = saved.disk;
    dropOldSteps();
}

} // namespace tessera
