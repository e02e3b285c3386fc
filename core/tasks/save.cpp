#include "core/tasks/save.h"

#include "core/io/limits.h"
#include "core/io/streams/file_source.h"
#include "core/rules/judging.h"
#include "core/rules/rules.h"
#include "core/tasks/outside_change.h"
#include "core/write/archive_plan.h"

#include <algorithm>

namespace tessera {
namespace {

StoredArchive memberAt(const FileState& state, const OnDisk& disk, EntryId member, const Path& file) {
    if (!state.members.contains(member))
        fail(ErrorKind::Refused, "that archive is no longer open");
    return disk.originOf(state.members.at(member), file);
}

/// `isCopy` is for a mod's own copy of an inherited archive, which writes no file back to its source.
void addArchive(WritePlan& plan, const ArchivePtr& archive, const StoredArchive& origin, const Location& target,
                bool isCopy, Progress& progress) {
    const StoredArchive nowhere;
    Placement placement(isCopy ? nowhere : origin, target, plan.intent().imageContainer, nullptr);
    for (PlacedFile& file : filesToSave(plan, *archive, origin, placement, progress))
        plan.write(std::move(file), archive);
}

/// Returns the container with the members' files in it. Those that lie in other files go into the plan.
ArchivePtr addMembers(SavePlan& save, bool isInPlace, Progress& progress) {
    const Path& file = save.target.file;
    // A copy of the container must leave the files of the original alone.
    const std::optional<Path> imageContainer = isInPlace ? save.writes.intent().imageContainer : file;
    ArchivePtr container = save.state.archive;
    for (const EntryId id : editedMembers(save.state, save.disk)) {
        const StoredArchive origin = memberAt(save.state, save.disk, id, file);
        if (imageContainer != file)
            save.writes.expect(partsOutside(origin));
        if (save.writes.asks(Question::Kind::Changed))
            break;
        Placement placement(origin, origin.location, imageContainer, save.state.archive);
        PlacedFiles files = filesToSave(save.writes, *origin.archive, origin, placement, progress);
        for (const PlacedFile& each : files)
            if (each.place.isMember() && isSamePlace(each.place.file, file))
                save.writes.noteMember(each.place);
        container = withMembers(container, file, files, progress);
        for (PlacedFile& outside : files)
            save.writes.write(std::move(outside), origin.archive);
    }
    return container;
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

/// Other undo states still read what a save is about to replace. In a container, only the members that `next` drops.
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
SavedFile readBack(const SavePlan& plan, const SaveReport& report) {
    const FileState& written = plan.state;
    const bool keepsImage =
        plan.target == plan.disk.file.location && !isInherited(plan.disk.file, plan.writes.intent().mod);
    SavedFile saved{written, plan.disk, report};
    saved.disk.file = openStored(plan.target, keepsImage ? plan.disk.file.image : std::nullopt);
    if (const auto* container = written.archive->as<Container>()) {
        container->followSave(*saved.disk.file.archive);
        saved.disk.file.archive = written.archive;
    } else {
        adoptIds(*saved.disk.file.archive, *written.archive);
        saved.state.archive = saved.disk.file.archive;
    }
    for (auto& [id, member] : saved.state.members) {
        if (plan.disk.holds(id, written))
            continue;
        const StoredArchive shown =
            std::exchange(member, openInside(written.archive, plan.target.file, id, member.image));
        adoptIds(*member.archive, *shown.archive);
        saved.disk.record(id, member);
    }
    return saved;
}

/// The state without the edits of that member.
FileState reverted(FileState state, const OnDisk& disk, EntryId id) {
    StoredArchive& member = state.members.at(id);
    if (disk.members.contains(id) && disk.holds(wholeFile, state))
        member.archive = disk.members.at(id);
    else if (!disk.holds(id, state))
        member.archive = openInside(state.archive, disk.file.location.file, id, member.image).archive;
    return state;
}

} // namespace

SavePlan planSave(const FileState& state, const OnDisk& disk, const Intent& intent, Progress& progress,
                  EntryId member) {
    const Location& own = disk.file.location;
    const bool hasTarget = intent.target && (member != wholeFile || !intent.target->isSameAs(own));
    for (const EntryId id : hasTarget ? EntryIds() : editedMembers(state, disk))
        if (member == wholeFile && isInherited(memberAt(state, disk, id, own.file), intent.mod))
            member = id;
    const StoredArchive origin = member == wholeFile ? disk.file : memberAt(state, disk, member, own.file);
    const bool isCopy = !hasTarget && isInherited(origin, intent.mod);
    const Location target = hasTarget ? *intent.target : destinationOf(origin, intent.mod);
    const bool overwritesChange = !hasTarget && intent.answers.to({Question::Kind::Changed}) == Answer::KeepBoth;

    Intent forPlan = intent;
    forPlan.makesFolders |= isCopy || overwritesChange;
    SavePlan save{WritePlan(std::move(forPlan), own.file), target, member, state, disk};
    if (overwritesChange) {
        save.writes.keepBeside(changedFiles(ownParts(disk.allParts(), intent.mod)));
        const CarriedEdits ready = readyToOverwrite(state, disk, progress);
        std::tie(save.state, save.disk) = std::tie(ready.state, ready.disk);
    }
    const StoredArchive now = member == wholeFile ? save.disk.file : memberAt(save.state, save.disk, member, own.file);
    if (!hasTarget)
        save.writes.expect(now.parts);
    // What has changed may no longer be readable.
    if (save.writes.asks(Question::Kind::Changed))
        return save;
    // Only now is it known whether the file will be loose.
    const auto onDisk = disk.members.find(member);
    if (const ArchivePtr before = member == wholeFile            ? disk.file.archive
                                  : onDisk != disk.members.end() ? onDisk->second
                                                                 : nullptr) {
        const StoredArchive after{state.archiveAt(member), target};
        addAll(save.writes.report().warnings, rules::ofLoosePlaces(*before, after));
        addAll(save.writes.report().warnings, rules::ofWholeAtlas(*before, after, progress));
    }
    inFile(target.text(), [&] {
        if (member != wholeFile)
            return addArchive(save.writes, now.archive, now, target, isCopy, progress);
        const bool isInPlace = !hasTarget && !isCopy;
        ArchivePtr& archive = save.state.archive;
        archive = addMembers(save, isInPlace, progress);
        if (!isInPlace || archive != save.disk.file.archive || !archive->format().holdsFiles())
            addArchive(save.writes, archive, now, target, isCopy, progress);
    });
    return save;
}

WritePlan planSave(const ArchivePtr& archive, const StoredArchive& origin, const Intent& intent, Progress& progress) {
    SavePlan save = planSave(FileState{archive}, OnDisk{origin}, intent, progress);
    if (!save.writes.asks(Question::Kind::Changed)) {
        const StoredArchive result{archive, save.target};
        addAll(save.writes.report().warnings,
               inFile(save.target.text(), [&] { return warningsOfEdit(origin.archive, result, progress); }));
    }
    return std::move(save.writes);
}

SavedFile commitAndReadBack(SavePlan plan, Progress& progress) {
    plan.writes.requireAnswers();
    if (plan.member != wholeFile) {
        FileState left = reverted(plan.state, plan.disk, plan.member);
        SaveReport report = plan.writes.commit(progress);
        return {std::move(left), std::move(plan.disk), std::move(report)};
    }
    const StoredArchive& old = plan.disk.file;
    const bool isInPlace = plan.target == old.location;
    // A container's members are read from the old file until they have moved to the new one.
    const FileSource* file = old.parts.empty() ? nullptr : fileBehind(old.parts.front().bytes);
    const FileSource::Hold held = file && isInPlace && plan.state.archive->as<Container>() ? file->hold() : nullptr;
    if (isInPlace || isInherited(old, plan.writes.intent().mod))
        keepWhatIsReplaced(old, *plan.state.archive);
    for (const EntryId id : editedMembers(plan.state, plan.disk))
        for (const StoredArchive::Part& part : partsOutside(memberAt(plan.state, plan.disk, id, old.location.file)))
            keepReadable(part.bytes);
    const SaveReport report = plan.writes.commit(progress);
    try {
        return readBack(plan, report);
    } catch (const Error& error) {
        failWith({{Question::Kind::Changed, plan.target.text()}},
                 "it was written, but could not be read back: " + describe(error));
    }
}

} // namespace tessera
