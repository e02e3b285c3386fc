#include "core/store/placement.h"

#include "core/io/streams/spool.h"

#include <algorithm>

namespace tessera {
namespace {

std::vector<std::string> textsOf(const std::vector<Location>& locations) {
    std::vector<std::string> texts;
    texts.reserve(locations.size());
    for (const Location& location : locations)
        texts.push_back(location.text());
    return texts;
}

} // namespace

Placement::Placement(const StoredArchive& origin, const Location& target, std::optional<Path> imageContainer,
                     const ArchivePtr& container)
    : origin_(origin), target_(target), imageContainer_(std::move(imageContainer)),
      isInPlace_(target.isSameAs(origin.location)), around_(isInPlace_ ? origin.location : target, container) {
    if (isInPlace_)
        target_ = origin.location;
}

PlacedFiles Placement::filesOf(const Archive& archive, const Progress& progress) {
    const auto codecFor = [&](const std::string& role) -> std::optional<Codec> {
        const StoredArchive::Part* part = partFor(role);
        if (part && (!imageContainer_ || suffixOf(part->location.fileName()) == role))
            return std::nullopt;
        return codecOfSuffix(placeFor(archive.format(), role).fileName());
    };
    PlacedFiles placed;
    for (ArchiveFile& file : archive.files({codecFor}, progress)) {
        const StoredArchive::Part* part = partFor(file.role);
        const bool isThere = file.unchanged && part && part->bytes &&
                             (part->bytes == file.unchanged || sameBytes(*part->bytes, *file.unchanged));
        if (isThere)
            continue;
        Location place = placeFor(archive.format(), file.role);
        placed.push_back({std::move(place), std::move(file)});
    }
    return placed;
}

Location Placement::placeFor(const Format& format, const std::string& role) {
    if (const StoredArchive::Part* part = partFor(role))
        return role.empty() || !target_.isMember() ? part->location : placeAgain(format, *part);
    return !role.empty() && role == format.compressedCopyRole ? ownPlace(format, role) : newPlace(format, role);
}

std::vector<Location> Placement::otherImages(const Format& format, const Location& image) const {
    std::vector<Location> others;
    for (const std::string& suffix : format.imageSuffixes)
        if (const auto other = around_.own(withoutSuffix(target_.fileName()) + suffix);
            other && !other->isSameAs(image) && (other->isMember() || !isAmong(other->file, origin_.parts)))
            others.push_back(*other);
    return others;
}

Location Placement::ownPlace(const Format& format, const std::string& role) const {
    const std::string stem = withoutSuffix(target_.fileName());
    // An image that is looked for earlier would hide the new one, so it is the one to replace.
    const std::vector<std::string>& suffixes = format.imageSuffixes;
    if (const auto own = std::ranges::find(suffixes, role); own != suffixes.end())
        for (auto earlier = suffixes.begin(); earlier != own; ++earlier)
            if (const auto found = around_.own(stem + *earlier))
                return *found;
    const std::string name = stem + (upperAscii(target_.fileName()) == target_.fileName() ? upperAscii(role) : role);
    return around_.own(name).value_or(target_.beside(name));
}

Location Placement::newPlace(const Format& format, const std::string& role) const {
    Location place = role.empty() ? target_ : ownPlace(format, role);
    const std::optional<Location> existing = around_.own(place.fileName());
    if (!existing)
        return place;
    const auto isPlace = [&](const StoredArchive::Part& part) {
        return place.isMember() || part.location.isMember() ? part.location.isSameAs(place)
                                                            : isSameFile(part.location.file, place.file);
    };
    if (!role.empty() && std::ranges::any_of(origin_.parts, isPlace))
        failIn(existing->text(), ErrorKind::Refused,
               "this is one of the files being read, and would be overwritten; choose another name");
    // The two would share their companions.
    if (!existing->isSameAs(place))
        failIn(existing->text(), ErrorKind::Refused,
               fmt::format("this file differs from {} only in letter case", place.fileName()));
    return *existing;
}

Location Placement::placeAgain(const Format& format, const StoredArchive::Part& part) {
    if (imageContainer_)
        return {*imageContainer_, ownPlace(format, part.role).member};
    if (origin_.image == part.location)
        return part.location;
    std::vector<Location> holders;
    bool belongsToOtherAtlas = false;
    for (const Stack::Hit& hit : around_.companions(part.role)) {
        holders.push_back(hit.location);
        belongsToOtherAtlas = hit.location.file != target_.file && hit.mount->find(target_.member);
    }
    if (holders.size() > 1)
        askWhichImage(fmt::format("{} could each be the one to change", listText(textsOf(holders), holders.size())),
                      holders);
    // A file that belongs to another container's own archive is left unchanged, and this archive gets a copy.
    if (holders.empty() || belongsToOtherAtlas || !holders.front().isSameAs(part.location))
        return ownPlace(format, part.role);
    if (const std::vector<Location> others = around_.othersUsing(holders.front(), part.role); !others.empty())
        askWhichImage(fmt::format("changing {} would also change {}", holders.front().text(),
                                  listText(textsOf(others), others.size())),
                      holders);
    return holders.front();
}

void Placement::askWhichImage(const std::string& cause, const std::vector<Location>& candidates) const {
    Question question{Question::Kind::WhichImage, target_.text()};
    for (const Location& candidate : candidates)
        question.candidates.push_back(toUtf8(candidate.file));
    failWith({question}, "nothing was saved, since " + cause);
}

ArchivePtr withMembers(const ArchivePtr& container, const Path& file, PlacedFiles& files, Progress& progress) {
    const auto firstInside = std::stable_partition(files.begin(), files.end(), [&](const PlacedFile& each) {
        return !each.place.isMember() || !isSamePlace(each.place.file, file);
    });
    const std::span inside(firstInside, files.end());
    if (inside.empty())
        return container;
    const ContainerMount mount(file, container);
    Imports imports;
    for (const PlacedFile& each : inside) {
        const std::string& name = each.place.member;
        const EntryPtr old = mount.member(name);
        const ByteSourcePtr bytes = inFile(each.place.text(), [&] { return spooled(each.file.write, name, progress); });
        imports.push_back({name, bytes, nullptr, name, old ? std::optional(old->id) : std::nullopt});
    }
    files.erase(firstInside, files.end());
    return container->withImports(std::move(imports), {}, progress);
}

StoredArchive::Parts ownParts(StoredArchive::Parts parts, const ModLayersPtr& mod) {
    std::erase_if(parts, [&](const StoredArchive::Part& part) { return mod && mod->isProtected(part.location.file); });
    return parts;
}

bool isInherited(const StoredArchive& stored, const ModLayersPtr& mod) {
    return mod && (ownParts(stored.parts, mod).size() < stored.parts.size() || mod->isProtected(stored.location.file));
}

Location destinationOf(const StoredArchive& stored, const ModLayersPtr& mod) {
    return isInherited(stored, mod) ? mod->looseLocation(stored.location) : stored.location;
}

} // namespace tessera
