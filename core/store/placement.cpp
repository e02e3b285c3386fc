#include "core/store/placement.h"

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

Placement::Placement(const Format& format, const StoredArchive& origin, const Location& target,
                     const SaveOptions& options, const ArchivePtr& container)
    : format_(format), origin_(origin), target_(target), options_(options),
      isInPlace_(target.isSameAs(origin.location)), around_(isInPlace_ ? origin.location : target, container) {
    if (isInPlace_)
        target_ = origin.location;
}

Location Placement::placeFor(const std::string& role) {
    if (const StoredArchive::Part* part = partFor(role))
        return role.empty() || !target_.isMember() ? part->location : placeAgain(*part);
    // Rebuilding it is what was asked for.
    return !role.empty() && role == format_.compressedCopyRole ? ownPlace(role) : freePlace(role);
}

Location Placement::ownPlace(const std::string& role) const {
    const std::string stem = withoutSuffix(target_.fileName());
    // An image that is looked for earlier would hide the new one, so it is the one to replace.
    const std::vector<std::string>& suffixes = format_.imageSuffixes;
    if (const auto own = std::ranges::find(suffixes, role); own != suffixes.end())
        for (auto earlier = suffixes.begin(); earlier != own; ++earlier)
            if (const auto found = around_.own(stem + *earlier))
                return *found;
    const std::string name = stem + (upperAscii(target_.fileName()) == target_.fileName() ? upperAscii(role) : role);
    return around_.own(name).value_or(target_.beside(name));
}

Location Placement::freePlace(const std::string& role) const {
    Location place = role.empty() ? target_ : ownPlace(role);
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
    if (!options_.overwrite)
        failIn(existing->text(), ErrorKind::Exists, "this file exists already", {{Remedy::Kind::Overwrite}});
    return *existing;
}

Location Placement::placeAgain(const StoredArchive::Part& part) {
    if (options_.companionHome)
        return {*options_.companionHome, ownPlace(part.role).member};
    if (origin_.image == part.location)
        return part.location;
    std::vector<Location> holders;
    bool isBorrowed = false;
    for (const Stack::Hit& hit : around_.companions(part.role)) {
        holders.push_back(hit.location);
        isBorrowed = hit.location.file != target_.file && hit.mount->find(target_.member);
    }
    if (holders.size() > 1)
        refuseDoubt(fmt::format("{} could each be the one to change", listText(textsOf(holders), holders.size())),
                    holders);
    // What belongs to another container's own archive stays as it is, and this one gets a copy.
    if (holders.empty() || isBorrowed || !holders.front().isSameAs(part.location))
        return ownPlace(part.role);
    if (const std::vector<Location> others = around_.othersUsing(holders.front(), part.role); !others.empty())
        refuseDoubt(fmt::format("changing {} would also change {}", holders.front().text(),
                                listText(textsOf(others), others.size())),
                    holders);
    return holders.front();
}

void Placement::refuseDoubt(const std::string& cause, const std::vector<Location>& candidates) const {
    Remedy naming{Remedy::Kind::NameImage, {}, textsOf(candidates)};
    for (const Location& candidate : candidates)
        naming.outcomes.push_back(toUtf8(candidate.file));
    failIn(target_.text(), ErrorKind::Refused, "nothing was saved, since " + cause,
           {naming, {Remedy::Kind::SaveLoose}});
}

} // namespace tessera
