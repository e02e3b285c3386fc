#pragma once

#include "core/archive/archive.h"

namespace tessera {

/// A file, or a member of a container such as a MEG.
struct Location {
    Path file;
    /// Empty for the file itself.
    std::string member;

    bool operator==(const Location&) const = default;
    std::string text() const;
    std::string fileName() const;
    /// The same folder, on disk or in the container, with another name.
    Location beside(const std::string& name) const;
    /// Whether both lead to the same place, however they are spelt.
    bool isSameAs(const Location& other) const;
};

/// Splits `ARCHIVE.meg/PATH/INSIDE` at the part that is a file.
Location locate(const Path& path);

/// Where a member goes as a loose file of the mod in `folder`. Makes the folders, reusing any in another letter case.
Location looseLocation(const Location& member, const Path& folder);

/// Opens files and members, settling interrupted saves first, and reads each container's index only once.
class LocationReader {
public:
    ByteSourcePtr read(const Location& location);
    const ArchivePtr& container(const Path& file);

    /// The place of that name, in any letter case.
    std::optional<Location> find(const Location& location);
    /// The same, but a member may also lie in another container of the same folder.
    std::optional<Location> findNearby(const Location& location);

private:
    EntryPtr findMember(const Location& location);

    std::map<Path, ArchivePtr> containers_;
};

} // namespace tessera
