#pragma once

#include "core/archive/archive.h"
#include "core/store/location.h"

#include <unordered_map>

namespace tessera {

/// A folder or a container, seen as files by name. Names ignore case and the direction of slashes.
/// It shows the disk as it first saw it. Safe from any thread.
class Mount {
public:
    explicit Mount(Path path) : path_(std::move(path)) {}
    virtual ~Mount() = default;

    const Path& path() const { return path_; }
    /// The file's location in its stored spelling. An exact match wins.
    virtual std::optional<Location> find(const std::string& name) const = 0;
    /// The names of all files, with slashes.
    virtual std::vector<std::string> names(const Progress& progress) const = 0;
    /// `found` came from find().
    virtual ByteSourcePtr read(const Location& found) const = 0;

private:
    Path path_;
};
using MountPtr = std::shared_ptr<const Mount>;

class FolderMount : public Mount {
public:
    using Mount::Mount;

    std::optional<Location> find(const std::string& name) const override;
    std::vector<std::string> names(const Progress& progress) const override;
    ByteSourcePtr read(const Location& found) const override;
    /// Where a file of that name is or would go, reusing folders in another letter case. It never lies outside.
    Location placeFor(const std::string& name) const;

private:
    std::vector<os::FolderItem> itemsNamed(const Path& folder, const std::string& name) const;
    std::optional<Location> findBelow(const Path& folder, std::string_view name) const;

    mutable std::mutex mutex_;
    mutable std::map<Path, std::unordered_multimap<std::string, os::FolderItem>> listings_;
};

class ContainerMount : public Mount {
public:
    /// Reads its index from disk.
    explicit ContainerMount(const Path& file);
    /// For a state that need not be on disk.
    ContainerMount(const Path& file, ArchivePtr container);

    const ArchivePtr& archive() const { return archive_; }
    /// Null when there is none.
    EntryPtr member(const std::string& name) const;

    std::optional<Location> find(const std::string& name) const override;
    std::vector<std::string> names(const Progress& progress) const override;
    ByteSourcePtr read(const Location& found) const override;

private:
    ArchivePtr archive_;
    std::unordered_multimap<std::string, std::size_t> indices_;
};

/// An ordered list of mounts. A loose pair, a MEG among its siblings and a mod over its game are all stacks.
struct Stack {
    struct Hit {
        const Mount* mount;
        Location location;

        ByteSourcePtr read() const { return mount->read(location); }
    };

    std::vector<MountPtr> mounts;

    /// Every hit, the winner first.
    std::vector<Hit> find(const std::string& name) const;
};

ArchivePtr openContainer(const Path& file);

/// Opens a file or member, once any running save of it has ended and any interrupted one is recovered.
ByteSourcePtr readAt(const Location& location);

} // namespace tessera
