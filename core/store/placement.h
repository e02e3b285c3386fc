#pragma once

#include "core/store/mod_layers.h"
#include "core/store/neighbourhood.h"
#include "core/store/stored_archive.h"

namespace tessera {

struct PlacedFile {
    Location place;
    ArchiveFile file;
};
using PlacedFiles = std::vector<PlacedFile>;

/// Decides the destination of each file of one archive in a save, and raises a question when that is ambiguous.
class Placement {
public:
    /// `imageContainer` takes a member's companions, if it is given. `container` stands in for what a member's file
    /// holds on disk.
    Placement(const StoredArchive& origin, const Location& target, std::optional<Path> imageContainer,
              const ArchivePtr& container);

    bool isInPlace() const { return isInPlace_; }
    const Location& target() const { return target_; }
    Neighbourhood& around() { return around_; }
    /// Leaves out the files that are in place already. `archive` must outlive the result.
    PlacedFiles filesOf(const Archive& archive, const Progress& progress);
    Location placeFor(const Format& format, const std::string& role);
    /// The images beside the target that have another suffix than `image`, and that the archive was not read from.
    std::vector<Location> otherImages(const Format& format, const Location& image) const;

private:
    /// The part that a file in this role replaces; null unless the archive is saved where it was read.
    const StoredArchive::Part* partFor(const std::string& role) const {
        return isInPlace_ ? origin_.part(role) : nullptr;
    }
    Location ownPlace(const Format& format, const std::string& role) const;
    Location newPlace(const Format& format, const std::string& role) const;
    Location placeAgain(const Format& format, const StoredArchive::Part& part);
    [[noreturn]] void askWhichImage(const std::string& cause, const std::vector<Location>& candidates) const;

    const StoredArchive& origin_;
    Location target_;
    std::optional<Path> imageContainer_;
    bool isInPlace_;
    Neighbourhood around_;
};

/// `container`, which is at `file`, with the `files` that are its members written in. Removes them from `files`.
ArchivePtr withMembers(const ArchivePtr& container, const Path& file, PlacedFiles& files, Progress& progress);

/// The parts that neither the game nor a parent of `mod` supplies. `mod` may be null.
StoredArchive::Parts ownParts(StoredArchive::Parts parts, const ModLayersPtr& mod);
/// Whether the game or a parent supplies any of the archive's files.
bool isInherited(const StoredArchive& stored, const ModLayersPtr& mod);
/// Where Save writes the archive: in place, or as loose files of `mod` if it is inherited. Throws when there is no
/// destination.
Location destinationOf(const StoredArchive& stored, const ModLayersPtr& mod);

} // namespace tessera
