#include "core/write/archive_plan.h"

#include "core/archive/atlas.h"

#include <algorithm>

namespace tessera {
namespace {

/// One line for each kind of problem.
std::vector<std::string> limitCautions(const Archive& archive) {
    std::map<std::string, std::vector<std::string>> namesByMessage;
    for (const Problem& problem : archive.limitProblems()) {
        std::vector<std::string>& names = namesByMessage[problem.message];
        if (problem.entry)
            names.push_back(problem.entry->name);
    }
    std::vector<std::string> lines;
    lines.reserve(namesByMessage.size());
    for (const auto& [message, names] : namesByMessage)
        lines.push_back(names.empty() ? message : listText(names) + ": " + message);
    return lines;
}

const PlacedFile* imageAmong(const PlacedFiles& files) {
    const auto found =
        std::ranges::find_if(files, [](const PlacedFile& each) { return formatWithImage(each.file.role) != nullptr; });
    return found == files.end() ? nullptr : &*found;
}

/// By what this save does to the disk, and not by the edits: undo and drafts make the two differ.
void settleCompressedCopy(WritePlan& plan, const Archive& archive, Placement& placement, PlacedFiles& files,
                          Progress& progress) {
    const std::string& role = archive.format().compressedCopyRole;
    const Atlas* atlas = archive.as<Atlas>();
    const bool isWanted = plan.intent().answers.to({Question::Kind::StaleCopy}) == Answer::Yes;
    const bool isWritten = std::ranges::any_of(files, [&](const PlacedFile& each) { return each.file.role == role; });
    if (!atlas || atlas->missingImage() || isWritten || (!imageAmong(files) && !isWanted))
        return;
    const Neighbourhood::Hits copies = placement.around().companions(role);
    if (copies.empty())
        return;
    const Location& copy = copies.front().location;
    const auto fault = isWanted || placement.isInPlace()
                           ? "is now out of date"
                           : atlas->faultOfCompressedCopy(copies.front().read(), progress);
    if (!fault)
        return;
    if (plan.ask({Question::Kind::StaleCopy, copy.text()}) != Answer::Yes) {
        plan.report().staleCopy = copy.fileName() + " " + *fault;
        return;
    }
    const ArchiveFile rebuilt{role, std::bind_front(&Atlas::writeCompressedCopy, atlas, copies.front().read())};
    files.push_back({placement.placeFor(archive.format(), role), rebuilt});
}

} // namespace

PlacedFiles filesToSave(WritePlan& plan, const Archive& archive, Placement& placement, Progress& progress) {
    PlacedFiles files = placement.filesOf(archive, progress);
    settleCompressedCopy(plan, archive, placement, files, progress);
    if (files.empty())
        return files;
    const auto caution = [&](const std::vector<std::string>& lines) {
        std::ranges::copy(lines, std::back_inserter(plan.report().cautions));
    };
    for (const auto& [place, file] : files) {
        caution(file.losses);
        const bool isCopy = !file.role.empty() && file.role == archive.format().compressedCopyRole;
        if (isCopy || (place.isMember() && plan.intent().imageContainer))
            plan.allowReplacing(place);
    }
    caution(archive.cautions());
    caution(limitCautions(archive));
    if (archive.as<Atlas>() && !placement.target().isMember())
        caution(archive.as<Atlas>()->looseCautions());
    if (const PlacedFile* image = placement.isInPlace() ? nullptr : imageAmong(files))
        for (const Location& other : placement.otherImages(archive.format(), image->place))
            caution({fmt::format("{} is left from before and no longer matches; remove it, or make it again from {}",
                                 other.fileName(), image->place.fileName())});
    return files;
}

} // namespace tessera
