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

Neighbourhood::Neighbourhood(Location centre, const ArchivePtr& container) : centre_(std::move(centre)) {
    if (!centre_.isMember())
        stack_.mounts.push_back(std::make_shared<FolderMount>(centre_.file.parent_path()));
    else if (container)
        stack_.mounts.push_back(std::make_shared<ContainerMount>(centre_.file, container));
    else
        stack_.mounts.push_back(std::make_shared<ContainerMount>(centre_.file));
}

std::string Neighbourhood::nameOf(const std::string& fileName) const {
    return centre_.isMember() ? centre_.beside(fileName).member : fileName;
}

std::optional<Location> Neighbourhood::own(const std::string& fileName) const {
    return stack_.mounts.front()->find(nameOf(fileName));
}

const Stack& Neighbourhood::wholeStack() {
    if (!centre_.isMember() || hasSiblings_)
        return stack_;
    hasSiblings_ = true;
    std::vector<std::string> siblings;
    for (const os::FolderItem& item : os::listFolder(centre_.file.parent_path()))
        if (!item.isFolder && suffixOf(item.name) == suffixOf(toUtf8(centre_.file)))
            siblings.push_back(item.name);
    // By stem, so that "Textures" comes before "Textures - Copy".
    std::ranges::sort(siblings, naturalLess, withoutSuffix);
    for (const std::string& name : siblings) {
        const Path file = centre_.file.parent_path() / toPath(name);
        try {
            if (std::ranges::none_of(stack_.mounts,
                                     [&](const MountPtr& mount) { return isSamePlace(mount->path(), file); }))
                stack_.mounts.push_back(std::make_shared<ContainerMount>(file));
        } catch (const Error& error) {
            // A damaged neighbour is not this archive's fault. One that is being saved may hold the answer.
            if (error.kind != ErrorKind::Io)
                continue;
            const bool isSettled = recoverSave(file);
            if (!isSettled)
                throw;
        }
    }
    return stack_;
}

Neighbourhood::Hits Neighbourhood::companionsFrom(const Mount& home, const std::string& archiveName,
                                                  const std::string& role) {
    const Format* atlas = formatWithImage(role);
    const std::vector<std::string> roles = atlas ? atlas->imageSuffixes : std::vector{role};
    const auto nameIn = [&](const std::string& each) { return nameOf(withoutSuffix(archiveName) + each); };
    for (const std::string& each : roles)
        if (const auto found = home.find(nameIn(each)))
            return each == role ? Hits{{&home, *found}} : Hits();
    for (const std::string& each : roles) {
        Hits hits = wholeStack().find(nameIn(each));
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
    return companionsFrom(*stack_.mounts.front(), centre_.fileName(), role);
}

std::vector<Location> Neighbourhood::othersUsing(const Location& companion, const std::string& role) {
    std::vector<Location> others;
    const auto isIt = [&](const Stack::Hit& hit) { return hit.location.isSameAs(companion); };
    for (const Stack::Hit& other : wholeStack().find(nameOf(centre_.fileName())))
        if (other.mount != stack_.mounts.front().get() &&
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
    Hits archives = own(name) ? Hits{{stack_.mounts.front().get(), *own(name)}} : wholeStack().find(nameOf(name));
    std::erase_if(archives, [&](const Stack::Hit& archive) {
        const Hits images = companionsFrom(*archive.mount, archive.location.fileName(), role);
        return images.empty() || !images.front().location.isSameAs(centre_);
    });
    return archives.size() == 1 ? std::optional(archives.front().location) : std::nullopt;
}

} // namespace tessera
