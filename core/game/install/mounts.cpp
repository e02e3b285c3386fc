#include "core/game/install/mounts.h"

#include "core/io/files/folder.h"
#include "core/io/streams/compression.h"

#include <algorithm>
#include <charconv>

namespace tessera::game {
namespace {

constexpr std::size_t longestMemberPath = 259;

std::string propertyText(const Properties& properties, std::string_view key) {
    const auto found = std::ranges::find(properties, key, &Property::key);
    return found == properties.end() ? "" : found->text();
}

} // namespace

LayerMount::LayerMount(const Layer& layer, DiskWatch& watch)
    : Mount(layer.folder), folder_(layer.folder), layer_(layer), watch_(watch) {
    watch.note(layer.folder);
}

void LayerMount::watchFolders(Path folder) const {
    for (; folder.native().size() > path().native().size(); folder = folder.parent_path())
        watch_.note(folder);
}

std::optional<Location> LayerMount::find(const std::string& name) const {
    const auto own = layer_.nameOf(name);
    if (!own)
        return std::nullopt;
    {
        // Its folders tell when a file appears or goes.
        const std::lock_guard lock(mutex_);
        const bool isNewFolder = watchedFolders_.insert(own->substr(0, own->rfind('/') + 1)).second;
        if (isNewFolder)
            watchFolders(folder_.placeFor(*own).file.parent_path());
    }
    return folder_.find(*own);
}

std::optional<Location> LayerMount::placeFor(const std::string& name) const {
    const auto own = layer_.nameOf(name);
    return own ? std::optional(folder_.placeFor(*own)) : std::nullopt;
}

std::vector<std::string> LayerMount::namesBelow(const std::string& folder, const Progress& progress) const {
    const auto inside = placeFor(folder + "/file");
    if (!inside)
        return {};
    Path watched = inside->file.parent_path();
    watchFolders(watched);
    std::vector<std::string> all;
    for (const Path& file : isFolder(watched) ? listFiles(watched, progress) : std::vector<Path>()) {
        if (file.parent_path() != watched)
            watchFolders(watched = file.parent_path());
        all.push_back(layer_.gamePathOf(relativeName(file, path())));
    }
    return all;
}

MegMount::MegMount(const Path& file, ArchivePtr meg) : ContainerMount(file, std::move(meg)) {
    if (const std::string version = propertyText(archive()->properties(), "version"); version != "1")
        failIn(toUtf8(file), ErrorKind::Unsupported, "it is of version " + version + ", and the game reads only 1");
    for (const EntryPtr& member : archive()->entries()) {
        const std::string digits = propertyText(member->properties(), "crc32");
        std::uint32_t crc = 0;
        std::from_chars(digits.data(), digits.data() + digits.size(), crc, 16);
        byCrc_.emplace(crc, member.get());
    }
}

std::optional<Location> MegMount::find(const std::string& name) const {
    std::string spelling = upperAscii(toLatin1(name).value_or(name));
    std::ranges::replace(spelling, '/', '\\');
    if (spelling.starts_with(".\\"))
        spelling.erase(0, 2);
    const auto found = spelling.size() > longestMemberPath ? byCrc_.end() : byCrc_.find(crc32Of(asBytes(spelling)));
    return found == byCrc_.end() ? std::nullopt : std::optional(Location{path(), found->second->name});
}

} // namespace tessera::game
