#include "core/store/file_state.h"

#include "core/archive/format.h"

#include <algorithm>
#include <set>

namespace tessera {
namespace {

bool liesInside(const StoredArchive::Part& part, const StoredArchive& member) {
    return part.location.isMember() && part.location.file == member.location.file;
}

StoredArchive::Parts partsOutside(const StoredArchive& member) {
    StoredArchive::Parts parts = member.parts;
    std::erase_if(parts, [&](const StoredArchive::Part& part) { return liesInside(part, member); });
    return parts;
}

/// With every file of those members inside the container, so that nothing else is touched.
ArchivePtr withMembersWritten(const FileState& state, const OnDisk& disk, const EntryIds& ids, Progress& progress) {
    const Path& path = disk.file.location.file;
    Transaction transaction;
    for (const EntryId id : ids) {
        const StoredArchive origin = disk.originOf(state.members.at(id), path);
        if (!disk.holds(id, state) && origin.archive->format().can(Ability::Save))
            transaction.add(*origin.archive, origin, origin.location, {.companionHome = path}, progress, state.archive);
    }
    return transaction.takeMembers(path, state.archive, progress);
}

/// Lets go of the file that a save has replaced, which earlier states would otherwise keep alive.
void releaseReplaced(const StoredArchive& old, const Archive& saved) {
    std::set<const Entry*> carried;
    for (const EntryPtr& entry : saved.entries())
        carried.insert(entry.get());
    try {
        for (const EntryPtr& entry :
             old.archive&& old.archive->format().holdsFiles() ? old.archive->entries() : Entries())
            if (!carried.contains(entry.get()))
                entry->bytes()->keepCopy();
    } catch (const Error&) {
        // The old file then stays open, which costs only disk space.
    }
    for (const StoredArchive::Part& part : old.parts)
        if (part.bytes)
            part.bytes->dropCopy();
}

/// Reading it back shows what is really on disk, and frees the memory that the edits held.
SavedFile readBack(const FileState& written, const OnDisk& before, const Location& target, bool isInPlace) {
    SavedFile saved{written, before};
    saved.disk.file = openStored(target, isInPlace ? before.file.image : std::nullopt);
    if (const auto* container = written.archive->as<Container>()) {
        container->followSave(*saved.disk.file.archive);
        saved.disk.file.archive = written.archive;
    } else {
        adoptIds(*saved.disk.file.archive, *written.archive);
        saved.state.archive = saved.disk.file.archive;
    }
    for (auto& [id, member] : saved.state.members) {
        if (before.holds(id, written))
            continue;
        const StoredArchive shown = std::exchange(member, openInside(written.archive, target.file, id, member.image));
        adoptIds(*member.archive, *shown.archive);
        saved.disk.record(id, member);
        for (const StoredArchive::Part& part : partsOutside(shown))
            if (part.bytes && part.location.isMember())
                part.bytes->keepCopy();
    }
    if (isInPlace)
        releaseReplaced(before.file, *written.archive);
    return saved;
}

} // namespace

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
        std::erase_if(borrowed, [&](const StoredArchive::Part& known) { return known.location == part.location; });
        borrowed.push_back(part);
    }
}

StoredArchive OnDisk::originOf(const StoredArchive& member, const Path& path) const {
    StoredArchive origin = member;
    origin.location.file = path;
    for (StoredArchive::Part& part : origin.parts) {
        const auto known = std::ranges::find(borrowed, part.location, &StoredArchive::Part::location);
        if (liesInside(part, member))
            part.location.file = path;
        else if (known != borrowed.end())
            part = *known;
    }
    return origin;
}

StoredArchive::Parts OnDisk::allParts() const {
    StoredArchive::Parts parts = file.parts;
    parts.insert(parts.end(), borrowed.begin(), borrowed.end());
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
    disk.file.keepCopies();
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

SavedFile saveFile(const FileState& state, const OnDisk& disk, const Location& target, const SaveOptions& options,
                   Progress& progress) {
    const bool isInPlace = target.isSameAs(disk.file.location);
    const Location& place = isInPlace ? disk.file.location : target;
    FileState written = state;
    SaveReport report = inFile(place.text(), [&] {
        Transaction transaction;
        if (isInPlace)
            transaction.expect(disk.file.parts);
        SaveOptions forMembers = options;
        // A copy of the container must leave the files of the original alone.
        if (!isInPlace)
            forMembers.companionHome = place.file;
        for (const auto& [id, member] : state.members) {
            if (disk.holds(id, state) || !member.archive->format().can(Ability::Save))
                continue;
            const StoredArchive origin = disk.originOf(member, place.file);
            if (!forMembers.companionHome || *forMembers.companionHome != place.file)
                transaction.expect(partsOutside(origin));
            transaction.add(*member.archive, origin, origin.location, forMembers, progress, state.archive);
        }
        if (state.archive->format().holdsFiles())
            written.archive = transaction.takeMembers(place.file, state.archive, progress);
        if (!isInPlace || written.archive != disk.file.archive || !written.archive->format().holdsFiles())
            transaction.add(*written.archive, disk.file, place, options, progress);
        return transaction.commit(progress);
    });
    try {
        SavedFile saved = readBack(written, disk, place, isInPlace && !options.standsAlone);
        saved.report = std::move(report);
        return saved;
    } catch (const Error& error) {
        fail(ErrorKind::ChangedOnDisk, "it was written, but could not be read back: {}", describe(error));
    }
}

} // namespace tessera
