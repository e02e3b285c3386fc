#pragma once

#include "core/game/install/chain.h"
#include "core/game/install/disk_watch.h"
#include "core/store/mount.h"

#include <unordered_set>

namespace tessera::game {

/// The loose files of one layer, under the paths that the game asks for.
class LayerMount final : public Mount {
public:
    /// `watch` must outlive it.
    LayerMount(const Layer& layer, DiskWatch& watch);

    std::optional<Location> find(const std::string& name) const override;
    std::vector<std::string> names(const Progress& progress) const override { return namesBelow("Data", progress); }
    ByteSourcePtr read(const Location& found) const override { return folder_.read(found); }

    /// `folder` begins with Data.
    std::vector<std::string> namesBelow(const std::string& folder, const Progress& progress) const;

private:
    /// Where a file of that path is or would go. Nothing for a path that the game does not seek in this layer.
    std::optional<Location> placeFor(const std::string& name) const;

    void watchFolders(Path folder) const;

    FolderMount folder_;
    Layer layer_;
    DiskWatch& watch_;
    mutable std::mutex mutex_;
    mutable std::unordered_set<std::string> watchedFolders_;
};

/// A MEG as the game reads it: a member is matched by the CRC-32 in its record, and never by its name.
class MegMount final : public ContainerMount {
public:
    /// Throws unless it is of version 1.
    MegMount(const Path& file, ArchivePtr meg);

    std::optional<Location> find(const std::string& name) const override;

private:
    std::unordered_map<std::uint32_t, const Entry*> byCrc_;
};

} // namespace tessera::game
