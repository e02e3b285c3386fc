#include "core/tasks/outside_change.h"

#include "core/archive/atlas.h"
#include "core/archive/changes.h"
#include "core/archive/format.h"
#include "core/store/mount.h"

#include <algorithm>

namespace tessera {
namespace {

using Part = StoredArchive::Part;

/// How to resolve a member that both sides changed.
enum class OnConflict { Merge, OursWins };

[[noreturn]] void refuseConflict(const std::string& name) {
    fail(ErrorKind::Refused, "{} was changed on both sides, and only atlases can be merged", name);
}

bool isSameMember(const EntryPtr& a, const EntryPtr& b) {
    return a == b || (a && b && sameBytes(*a->bytes(), *b->bytes()));
}

bool hasSameFiles(const StoredArchive& a, const StoredArchive& b) {
    return std::ranges::equal(a.parts, b.parts, [](const Part& first, const Part& second) {
        return first.role == second.role && first.bytes && second.bytes && sameBytes(*first.bytes, *second.bytes);
    });
}

/// `theirs` with the members that `ours` has added, replaced or removed since `base`.
ArchivePtr withOurMembers(const ArchivePtr& ours, const ArchivePtr& base, ArchivePtr theirs, Progress& progress) {
    const ContainerMount inOurs({}, ours);
    const ContainerMount inBase({}, base);
    const ContainerMount inTheirs({}, theirs);
    std::set<std::string> names;
    for (const ArchivePtr& side : {ours, base})
        for (const EntryPtr& entry : side->entries())
            names.insert(entry->name);

    EntryIds removed;
    Imports imports;
    for (const std::string& name : names) {
        progress.throwIfCancelled();
        const EntryPtr our = inOurs.member(name);
        const EntryPtr their = inTheirs.member(name);
        if (isSameMember(our, inBase.member(name)) || isSameMember(our, their) || (our && our->name != name))
            continue;
        if (!isSameMember(their, inBase.member(name)))
            refuseConflict(name);
        if (our)
            imports.push_back({name, our->bytes(), nullptr, name, their ? std::optional(their->id) : std::nullopt});
        else
            removed.push_back(their->id);
    }
    if (!removed.empty())
        theirs = theirs->without(removed, progress);
    return imports.empty() ? theirs : theirs->withImports(std::move(imports), {}, progress);
}

std::shared_ptr<Merge> mergeOf(const ArchivePtr& ours, const ArchivePtr& base, const StoredArchive& theirs,
                               Progress& progress) {
    inFile(theirs.location.text(), [&] { requirePixels(*theirs.archive); });
    auto merge = std::make_shared<Merge>(ours, *theirs.archive, theirs.location.text(), base.get(), progress);
    if (!base)
        merge->doubtAdditions();
    return merge;
}

void carryMember(CarriedEdits& carried, const StoredArchive& ours, const ArchivePtr& base, OnConflict onConflict,
                 Progress& progress) {
    const Path& path = carried.disk.file.location.file;
    const EntryPtr entry = ContainerMount(path, carried.state.archive).member(ours.location.member);
    if (!entry)
        fail(ErrorKind::Refused, "{} was edited here, and removed by the other program", ours.location.member);
    StoredArchive theirs = openInside(carried.state.archive, path, entry->id, ours.image);
    carried.disk.record(entry->id, theirs);
    if (onConflict == OnConflict::Merge && !hasSameFiles(ours, theirs)) {
        if (!ours.archive->format().isAtlas())
            refuseConflict(ours.location.member);
        carried.merges[entry->id] = mergeOf(ours.archive, base, theirs, progress);
    }
    theirs.archive = ours.archive;
    carried.state.members[entry->id] = std::move(theirs);
}

CarriedEdits carriedContainer(const FileState& state, const OnDisk& disk, const StoredArchive& theirs,
                              OnConflict onConflict, Progress& progress) {
    adoptIds(*theirs.archive, *state.archive);
    CarriedEdits carried{FileState{theirs.archive}, OnDisk{theirs}};
    if (!disk.holds(wholeFile, state)) {
        const ArchivePtr base = disk.file.archive ? disk.file.archive : openParts(disk.file);
        if (!base)
            fail(ErrorKind::Refused, "the version that your edits started from is no longer known");
        carried.state.archive = withOurMembers(state.archive, base, theirs.archive, progress);
    }
    for (const EntryId id : editedMembers(state, disk)) {
        const auto base = disk.members.find(id);
        carryMember(carried, disk.originOf(state.members.at(id), disk.file.location.file),
                    base == disk.members.end() ? nullptr : base->second, onConflict, progress);
    }
    return carried;
}

StoredArchive theirVersion(const FileState& state, const OnDisk& disk) {
    StoredArchive theirs = openStored(disk.file.location, disk.file.image);
    if (&theirs.archive->format() != &state.archive->format())
        failIn(theirs.location.text(), ErrorKind::Refused, "the other version is a " + theirs.archive->format().title);
    return theirs;
}

/// Parts that no longer exist are left out.
StoredArchive::Parts asOnDiskNow(const StoredArchive::Parts& parts) {
    StoredArchive::Parts now;
    for (const Part& part : parts) {
        const bool isThere =
            isFile(part.location.file) &&
            (!part.location.isMember() || ContainerMount(part.location.file).find(part.location.member));
        if (!isThere)
            continue;
        const ByteSourcePtr bytes = readAt(part.location);
        now.push_back({part.role, part.location, bytes, bytes->extent().value_or(FileExtent()).stamp});
    }
    return now;
}

} // namespace

std::shared_ptr<OpenFile> openedAgain(const FileState& shown, const Location& location,
                                      const std::optional<Location>& image) {

    const StoredArchive stored =
        shown.archive->format().isPicture() ? openAlone(location) : openStored(location, image);
    adoptIds(*stored.archive, *shown.archive);
    auto file = std::make_shared<OpenFile>(stored);
    for (const auto& [id, old] : shown.members) {
        try {
            const StoredArchive member = openInside(stored.archive, location.file, id, old.image);
            adoptIds(*member.archive, *old.archive);
            file->addMember(id, member);
        } catch (const Error&) {
            // Its row says why when it is next picked.
        }
    }
    return file;
}

FileState CarriedEdits::merged(Progress& progress) const {
    FileState result = state;
    for (const auto& [id, merge] : merges)
        (id == wholeFile ? result.archive : result.members.at(id).archive) = merge->result(progress);
    return result;
}

bool isMergeable(const Archive& archive) {
    return archive.format().isAtlas() || archive.as<Container>();
}

CarriedEdits carriedOver(const FileState& state, const OnDisk& disk, Progress& progress) {
    if (!isMergeable(*state.archive))
        refuseConflict(disk.file.location.fileName());
    const StoredArchive theirs = theirVersion(state, disk);
    if (theirs.archive->format().holdsFiles())
        return carriedContainer(state, disk, theirs, OnConflict::Merge, progress);
    const ArchivePtr base = disk.file.archive ? disk.file.archive : openParts(disk.file);
    return {state, OnDisk{theirs}, {{wholeFile, mergeOf(state.archive, base, theirs, progress)}}};
}

CarriedEdits readyToOverwrite(const FileState& state, const OnDisk& disk, Progress& progress) {
    try {
        if (state.archive->format().holdsFiles() && disk.holds(wholeFile, state) && !disk.holds(state))
            return carriedContainer(state, disk, theirVersion(state, disk), OnConflict::OursWins, progress);
    } catch (const Error&) {
        // Their version is gone or damaged, so ours is written whole.
        progress.throwIfCancelled();
    }
    CarriedEdits ready{state, disk};
    ready.disk.file.archive = nullptr;
    ready.disk.file.parts = asOnDiskNow(disk.file.parts);
    ready.disk.externalParts = asOnDiskNow(disk.externalParts);
    if (const auto& image = disk.file.image;
        image && std::ranges::count(ready.disk.file.parts, *image, &Part::location) == 0)
        ready.disk.file.image.reset();
    return ready;
}

} // namespace tessera
