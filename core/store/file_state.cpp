#include "core/store/file_state.h"

#include "core/archive/format.h"
#include "core/io/limits.h"
#include "core/store/placement.h"

#include <algorithm>

namespace tessera {
namespace {

bool liesInside(const StoredArchive::Part& part, const StoredArchive& member) {
    return part.location.isMember() && part.location.file == member.location.file;
}

/// Writes all files of those members inside the container, so that no other file is touched.
ArchivePtr withMembersWritten(const FileState& state, const OnDisk& disk, const EntryIds& ids, Progress& progress) {
    const Path& path = disk.file.location.file;
    ArchivePtr container = state.archive;
    for (const EntryId id : ids) {
        const StoredArchive origin = disk.originOf(state.members.at(id), path);
        if (disk.holds(id, state) || !origin.archive->format().can(Ability::Save))
            continue;
        PlacedFiles files = Placement(origin, origin.location, path, state.archive).filesOf(*origin.archive, progress);
        container = withMembers(container, path, files, progress);
    }
    return container;
}

} // namespace

StoredArchive::Parts partsOutside(const StoredArchive& member) {
    StoredArchive::Parts parts = member.parts;
    std::erase_if(parts, [&](const StoredArchive::Part& part) { return liesInside(part, member); });
    return parts;
}

ArchivePtr FileState::archiveAt(EntryId member) const {
    const auto found = members.find(member);
    return member == wholeFile ? archive : found == members.end() ? nullptr : found->second.archive;
}

bool OnDisk::holds(EntryId member, const FileState& state) const {
    const auto found = members.find(member);
    return state.archiveAt(member) == (member == wholeFile      ? file.archive
                                       : found == members.end() ? nullptr
                                                                : found->second);
}

bool OnDisk::holds(const FileState& state) const {
    return holds(wholeFile, state) &&
           std::ranges::all_of(state.members, [&](const auto& member) { return holds(member.first, state); });
}

void OnDisk::record(EntryId id, const StoredArchive& member) {
    members[id] = member.archive;
    for (const StoredArchive::Part& part : partsOutside(member)) {
        std::erase_if(externalParts, [&](const StoredArchive::Part& known) { return known.location == part.location; });
        externalParts.push_back(part);
    }
}

StoredArchive OnDisk::originOf(const StoredArchive& member, const Path& path) const {
    StoredArchive origin = member;
    origin.location.file = path;
    for (StoredArchive::Part& part : origin.parts) {
        const auto known = std::ranges::find(externalParts, part.location, &StoredArchive::Part::location);
        if (liesInside(part, member))
            part.location.file = path;
        else if (known != externalParts.end())
            part = *known;
    }
    return origin;
}

StoredArchive::Parts OnDisk::allParts() const {
    StoredArchive::Parts parts = file.parts;
    parts.insert(parts.end(), externalParts.begin(), externalParts.end());
    return parts;
}

Entries entriesBehind(const StoredArchive& member, const Archive& container) {
    const Format& format = member.archive->format();
    const std::string stem = withoutSuffix(member.location.member);
    std::vector<std::string> names{member.location.member, stem + format.compressedCopyRole};
    for (const std::string& suffix : format.imageSuffixes)
        names.push_back(stem + suffix);
    for (const StoredArchive::Part& part : member.parts)
        names.push_back(part.location.member);
    Entries behind;
    for (const EntryPtr& entry : container.entries())
        if (std::ranges::any_of(names, [&](const std::string& name) {
                return name.size() == entry->name.size() && nameKey(name) == nameKey(entry->name);
            }))
            behind.push_back(entry);
    return behind;
}

FileState edited(const FileState& state, const OnDisk& disk, EntryId member, const Edit& edit, Progress& progress) {
    FileState next = state;
    if (member != wholeFile) {
        if (!next.members.contains(member))
            fail(ErrorKind::Refused, "that archive is no longer open");
        StoredArchive& open = next.members.at(member);
        open.keepCopies();
        open.archive = edit(*open.archive, progress);
        return next;
    }
    try {
        disk.file.keepCopies();
        // A file that is too large to copy is held open, so that it stays readable after it is replaced.
        for (const StoredArchive::Part& part : disk.file.parts)
            if (part.bytes)
                part.bytes->keepOpen();
    } catch (const Error&) {
        // The failure matters only to the state that is on disk. The others read from copies, or from a draft.
        if (disk.holds(wholeFile, state))
            throw;
    }
    next.archive = edit(*state.archive, progress);
    EntryIds touched;
    for (const auto& [id, open] : state.members)
        if (entriesBehind(open, *state.archive) != entriesBehind(open, *next.archive))
            touched.push_back(id);
    if (const ArchivePtr whole = withMembersWritten(state, disk, touched, progress); whole != state.archive)
        next.archive = edit(*whole, progress);
    for (const EntryId id : touched)
        next.members.erase(id);
    return next;
}

ArchivePtr flattened(const FileState& state, const OnDisk& disk, Progress& progress) {
    EntryIds ids;
    for (const auto& [id, member] : state.members)
        ids.push_back(id);
    return withMembersWritten(state, disk, ids, progress);
}

void safeguard(const OnDisk& disk, const Progress& progress) {
    // A large container needs a copy only when the container itself is edited.
    constexpr std::uint64_t largestCopiedContainer = 64 << 20;
    const bool isContainer = disk.file.archive && disk.file.archive->format().holdsFiles();
    for (const StoredArchive::Part& part : disk.allParts()) {
        if (!part.bytes)
            continue;
        const bool isWholeContainer = isContainer && !part.location.isMember() && part.role.empty();
        if (part.bytes->size() <= (isWholeContainer ? largestCopiedContainer : limits::copiedFileBytes))
            part.bytes->keepCopy();
        else
            part.bytes->checksum(progress);
    }
}

EntryIds editedMembers(const FileState& state, const OnDisk& disk) {
    EntryIds ids;
    for (const auto& [id, member] : state.members)
        if (!disk.holds(id, state) && member.archive->format().can(Ability::Save))
            ids.push_back(id);
    return ids;
}

} // namespace tessera
