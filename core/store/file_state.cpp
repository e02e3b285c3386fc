#include "core/store/file_state.h"

#include "core/archive/format.h"
#include "core/io/limits.h"
#include "core/io/streams/file_source.h"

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

Entries entriesDropped(const Archive& before, const Archive& after) {
    const std::set<EntryPtr> carried(after.entries().begin(), after.entries().end());
    Entries dropped = before.entries();
    std::erase_if(dropped, [&](const EntryPtr& entry) { return carried.contains(entry); });
    return dropped;
}

/// Lets the bytes outlast the file that they lie in.
void keepReadable(const ByteSourcePtr& bytes) {
    if (!bytes)
        return;
    try {
        if (bytes->size() <= limits::copiedFileBytes)
            return bytes->keepCopy();
    } catch (const Error&) {
        // There is no room for a copy, or the bytes are gone already.
    }
    bytes->keepOpen();
}

/// Other undo states still read what a save is about to replace. Of a container, that is only what `next` drops.
void keepWhatIsReplaced(const StoredArchive& old, const Archive& next) {
    if (!old.archive || !old.archive->format().holdsFiles()) {
        for (const StoredArchive::Part& part : old.parts)
            keepReadable(part.bytes);
        return;
    }
    for (const EntryPtr& entry : entriesDropped(*old.archive, next)) {
        try {
            keepReadable(entry->bytes());
        } catch (const Error&) {
            // It could not be read before the save either.
        }
    }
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
    }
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
    // Only an edit of the container itself needs a copy of a large one.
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

SavePlan planSave(const FileState& state, const OnDisk& disk, const SaveOptions& options) {
    for (const EntryId id : editedMembers(state, disk)) {
        const StoredArchive origin = disk.originOf(state.members.at(id), disk.file.location.file);
        if (Destination home = destinationOf(origin, options); home.target != origin.location)
            return {id, std::move(home)};
    }
    return {wholeFile, destinationOf(disk.file, options)};
}

SavedFile saveMemberLoose(const FileState& state, const OnDisk& disk, EntryId member, const Location& target,
                          const SaveOptions& options, Progress& progress) {
    if (!state.members.contains(member))
        fail(ErrorKind::Refused, "that archive is no longer open");
    const Path& path = disk.file.location.file;
    const StoredArchive origin = disk.originOf(state.members.at(member), path);
    SavedFile saved{state, disk};
    if (disk.members.contains(member) && disk.holds(wholeFile, state))
        saved.state.members.at(member).archive = disk.members.at(member);
    else if (!disk.holds(member, state))
        saved.state.members.at(member).archive = openInside(state.archive, path, member, origin.image).archive;
    saved.report = saveArchive(*origin.archive, origin, target, options, progress);
    return saved;
}

SavedFile saveFile(const FileState& state, const OnDisk& disk, const Location& target, const SaveOptions& options,
                   Progress& progress) {
    const bool isInPlace = target.isSameAs(disk.file.location);
    const Location& place = isInPlace ? disk.file.location : target;
    FileState written = state;
    // A container's members are read from the old file until they have moved to the new one.
    const FileSource* old = disk.file.parts.empty() ? nullptr : fileBehind(disk.file.parts.front().bytes);
    const FileSource::Hold held = old && isInPlace && state.archive->format().holdsFiles() ? old->hold() : nullptr;
    SaveReport report = inFile(place.text(), [&] {
        Transaction transaction(options.mod, options.check);
        if (isInPlace || options.standsAlone)
            transaction.expect(disk.file.parts);
        transaction.keepBeside(options.keptBeside, progress);
        SaveOptions forMembers = options;
        // A copy of the container must leave the files of the original alone.
        if (!isInPlace)
            forMembers.companionHome = place.file;
        for (const EntryId id : editedMembers(state, disk)) {
            const StoredArchive origin = disk.originOf(state.members.at(id), place.file);
            if (!forMembers.companionHome || *forMembers.companionHome != place.file)
                transaction.expect(partsOutside(origin));
            for (const StoredArchive::Part& part : partsOutside(origin))
                keepReadable(part.bytes);
            transaction.add(*origin.archive, origin, origin.location, forMembers, progress, state.archive);
        }
        if (state.archive->format().holdsFiles())
            written.archive = transaction.takeMembers(place.file, state.archive, progress);
        if (!isInPlace || written.archive != disk.file.archive || !written.archive->format().holdsFiles())
            transaction.add(*written.archive, disk.file, place, options, progress);
        if (isInPlace || options.standsAlone)
            keepWhatIsReplaced(disk.file, *written.archive);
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
