#include "core/store/neighbourhood.h"

#include "core/io/files/save_journal.h"

#include <algorithm>

namespace tessera {

const Format* formatWithImage(const std::string& role) {
    for (const Format* format : formats())
        if (std::ranges::count(format->imageSuffixes, role) > 0)
            return format;
    return nullptr;
}

Neighbourhood::Neighbourhood(Location centre, const ArchivePtr& container, MountCachePtr cache)
    : centre_(std::move(centre)), cache_(cache ? std::move(cache) : std::make_shared<MountCache>()) {
    if (!centre_.isMember())
        own_ = cache_->folder(centre_.file.parent_path());
    else if (container)
        own_ = std::make_shared<ContainerMount>(centre_.file, container);
    else
        own_ = cache_->container(centre_.file);
}

std::string Neighbourhood::nameOf(const std::string& fileName) const {
    return centre_.isMember() ? centre_.beside(fileName).member : fileName;
}

std::optional<Location> Neighbourhood::own(const std::string& fileName) const {
    return own_->find(nameOf(fileName));
}

Neighbourhood::Hits Neighbourhood::findAnywhere(const std::string& name) {
    Hits hits = Stack{{own_}}.find(name);
    if (centre_.isMember() && !isZipName(toUtf8(centre_.file)))
        for (Stack::Hit& hit : cache_->containersBeside(centre_.file).find(name))
            if (!isSamePlace(hit.mount->path(), centre_.file))
                hits.push_back(std::move(hit));
    return hits;
}

Neighbourhood::Hits Neighbourhood::companionsFrom(const Mount& mount, const std::string& archiveName,
                                                  const std::string& role) {
    const Format* atlas = formatWithImage(role);
    const std::vector<std::string> roles = atlas ? atlas->imageSuffixes : std::vector{role};
    const auto nameIn = [&](const std::string& each) { return nameOf(withoutSuffix(archiveName) + each); };
    for (const std::string& each : roles)
        if (const auto found = mount.find(nameIn(each)))
            return each == role ? Hits{{&mount, *found}} : Hits();
    for (const std::string& each : roles) {
        Hits hits = findAnywhere(nameIn(each));
        // A file in a container that also holds an archive of this name belongs to that archive, so it comes last.
        // Only an image may be taken from there, and only when there is no other.
        const auto taken = std::stable_partition(
            hits.begin(), hits.end(), [&](const Stack::Hit& hit) { return !hit.mount->find(nameOf(archiveName)); });
        if (!atlas)
            hits.erase(taken, hits.end());
        if (!hits.empty())
            return each == role ? hits : Hits();
    }
    return {};
}

Neighbourhood::Hits Neighbourhood::companions(const std::string& role) {
    return companionsFrom(*own_, centre_.fileName(), role);
}

std::vector<Location> Neighbourhood::othersUsing(const Location& companion, const std::string& role) {
    std::vector<Location> others;
    const auto isIt = [&](const Stack::Hit& hit) { return hit.location.isSameAs(companion); };
    for (const Stack::Hit& other : findAnywhere(nameOf(centre_.fileName())))
        if (other.mount != own_.get() &&
            std::ranges::any_of(companionsFrom(*other.mount, centre_.fileName(), role), isIt))
            others.push_back(other.location);
    return others;
}

std::optional<Location> Neighbourhood::archiveOfImage() {
    const std::string role = suffixOf(centre_.fileName());
    const Format* atlas = formatWithImage(role);
    if (!atlas)
        return std::nullopt;
    const std::string name = withoutSuffix(centre_.fileName()) + atlas->suffix;
    Hits archives = own(name) ? Hits{{own_.get(), *own(name)}} : findAnywhere(nameOf(name));
    std::erase_if(archives, [&](const Stack::Hit& archive) {
        const Hits images = companionsFrom(*archive.mount, archive.location.fileName(), role);
        return images.empty() || !images.front().location.isSameAs(centre_);
    });
    return archives.size() == 1 ? std::optional(archives.front().location) : std::nullopt;
}

} // namespace tessera
