#include "core/store/open_file.h"

#include <algorithm>

namespace tessera {
namespace {

/// Pixels and bytes are counted elsewhere, which leaves the entry list of each archive that changed.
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

bool OpenFile::push(StepLabel label, FileState next) {
    if (isSameState(next, state()))
        return false;
    const std::size_t bytes = ownBytes(next, state());
    UndoList::push(std::move(label), std::move(next), bytes);
    return true;
}

void OpenFile::addMember(EntryId id, const StoredArchive& opened) {
    const Entries behind = entriesBehind(opened, *state().archive);
    const ArchivePtr replaced = state().archiveAt(id);
    std::map<const Archive*, bool> known;
    const auto holdsIt = [&](const Archive& container) {
        const auto [answer, isNew] = known.try_emplace(&container);
        return answer->second = isNew ? entriesBehind(opened, container) == behind : answer->second;
    };
    for (std::size_t step = 0; step < stepCount(); ++step)
        if (FileState& each = stateAt(step); each.archiveAt(id) == replaced && holdsIt(*each.archive))
            each.members[id] = opened;
    if (disk_.file.archive && holdsIt(*disk_.file.archive))
        disk_.record(id, opened);
}

void OpenFile::recordSave(FileState state, OnDisk disk) {
    stateAt(position_) = std::move(state);
    // Undo must be able to return to what was saved.
    steps_[position_].label.run.clear();
    disk_ = std::move(disk);
    dropOldSteps();
}

} // namespace tessera
