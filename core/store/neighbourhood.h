#pragma once

#include "core/archive/format.h"
#include "core/store/mount_cache.h"

namespace tessera {

/// Decides which files belong together. A loose file's stack is its folder. A member's is its container, and then the
/// other containers of that folder, which are opened only when they are needed. A ZIP stands alone.
class Neighbourhood {
public:
    using Hits = std::vector<Stack::Hit>;

    /// `container` stands in for what a member's file holds on disk. `cache` may be null.
    explicit Neighbourhood(Location centre, const ArchivePtr& container = nullptr, MountCachePtr cache = nullptr);

    /// The file of that name beside the centre, in the same folder or container.
    std::optional<Location> own(const std::string& fileName) const;
    ByteSourcePtr readOwn(const Location& location) const { return own_->read(location); }

    /// The candidates for the companion of the archive at the centre, likeliest first. A file beside the archive is the
    /// only candidate. Among an atlas's image suffixes, only the first that is found has candidates.
    Hits companions(const std::string& role);
    /// The other archives that take `companion` as theirs.
    std::vector<Location> othersUsing(const Location& companion, const std::string& role);
    /// The archive whose image lies at the centre, if there is exactly one.
    std::optional<Location> archiveOfImage();

private:
    std::string nameOf(const std::string& fileName) const;
    /// Searches the whole stack, the centre's own mount first.
    Hits findAnywhere(const std::string& name);
    Hits companionsFrom(const Mount& mount, const std::string& archiveName, const std::string& role);

    Location centre_;
    MountCachePtr cache_;
    MountPtr own_;
};

/// The format that has `role` among its image suffixes, or null.
const Format* formatWithImage(const std::string& role);

} // namespace tessera
