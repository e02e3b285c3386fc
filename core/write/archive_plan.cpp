#include "core/write/archive_plan.h"

#include "core/archive/atlas.h"
#include "core/rules/judging.h"

#include <algorithm>

namespace tessera {
namespace {

const PlacedFile* imageAmong(const PlacedFiles& files) {
    const auto found =
        std::ranges::find_if(files, [](const PlacedFile& each) { return formatWithImage(each.file.role) != nullptr; });
    return found == files.end() ? nullptr : &*found;
}

/// Decides by what this save changes on disk, not by the edits: undo and drafts make the two differ.
void settleCompressedCopy(WritePlan& plan, const Archive& archive, const StoredArchive& origin, Placement& placement,
                          PlacedFiles& files, Progress& progress) {
    const std::string& role = archive.format().compressedCopyRole;
    const Atlas* atlas = archive.as<Atlas>();
    const bool isWanted = plan.intent().answers.to({Question::Kind::StaleCopy}) == Answer::Yes;
    const bool isWritten = std::ranges::any_of(files, [&](const PlacedFile& each) { return each.file.role == role; });
    if (!atlas || atlas->missingImage() || isWritten || (!imageAmong(files) && !isWanted))
        return;
    const Neighbourhood::Hits copies = placement.around().companions(role);
    // A mod's loose atlas hides the old atlas, but not its compressed copy.
    const bool hidesOrigin = plan.intent().makesFolders && origin.part(role) && origin.part(role)->bytes &&
                             equalsIgnoringCase(origin.location.fileName(), placement.target().fileName());
    if (copies.empty() && !hidesOrigin)
        return;
    const Location& copy = copies.empty() ? origin.part(role)->location : copies.front().location;
    const ByteSourcePtr bytes = copies.empty() ? origin.part(role)->bytes : copies.front().read();
    const auto fault =
        isWanted || placement.isInPlace() ? "is now out of date" : atlas->faultOfCompressedCopy(bytes, progress);
    if (!fault)
        return;
    if (plan.ask({Question::Kind::StaleCopy, copy.text()}) != Answer::Yes) {
        plan.report().staleCopy = copy.fileName() + " " + *fault;
        return;
    }
    const ArchiveFile rebuilt{role, std::bind_front(&Atlas::writeCompressedCopy, atlas, bytes)};
    files.push_back({placement.placeFor(archive.format(), role), rebuilt});
}

} // namespace

PlacedFiles filesToSave(WritePlan& plan, const Archive& archive, const StoredArchive& origin, Placement& placement,
                        Progress& progress) {
    PlacedFiles files = placement.filesOf(archive, progress);
    settleCompressedCopy(plan, archive, origin, placement, files, progress);
    if (files.empty())
        return files;
    for (const auto& [place, file] : files) {
        addAll(plan.report().warnings, problemsAt(file.problems, place));
        const bool isCopy = !file.role.empty() && file.role == archive.format().compressedCopyRole;
        if (isCopy || (place.isMember() && plan.intent().imageContainer))
            plan.allowReplacing(place);
    }
    if (const PlacedFile* image = placement.isInPlace() ? nullptr : imageAmong(files))
        for (const Location& other : placement.otherImages(archive.format(), image->place))
            plan.warn(fmt::format("{} is left from before and no longer matches; remove it, or make it again from {}",
                                  other.fileName(), image->place.fileName()));
    return files;
}

} // namespace tessera
