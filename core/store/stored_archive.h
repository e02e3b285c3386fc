#pragma once

#include "core/archive/archive.h"
#include "core/store/location.h"
#include "core/store/mount_cache.h"

namespace tessera {

/// An archive together with where, and from which bytes, it was read.
struct StoredArchive {
    struct Part {
        std::string role;
        Location location;
        /// Null when the bytes that it was read from are no longer known.
        ByteSourcePtr bytes;
        /// The stamp of the file, or of a member's container.
        os::FileStamp stamp;
        /// Other places that hold a companion of this name, when it is not beside the archive.
        std::vector<Location> otherCandidates;
    };
    using Parts = std::vector<Part>;

    ArchivePtr archive;
    /// Empty for an archive that was never saved.
    Location location;
    /// Set when the image was named explicitly rather than found.
    std::optional<Location> image;
    Parts parts;

    const Part* part(std::string_view role) const;
    /// Makes the parts safe from other programs, so that edits can still be saved elsewhere if they change.
    void keepCopies() const;
    /// What is wrong with how its files are named or found.
    Problems placeProblems() const;
};

/// The first part whose content another program has changed or removed since. Reads from disk.
std::optional<Location> changedPart(const StoredArchive::Parts& parts);
std::vector<Path> filesOf(const StoredArchive::Parts& parts);
/// The files of the parts that have changed and still exist.
std::vector<Path> changedFiles(const StoredArchive::Parts& parts);
/// Whether the path leads to a file that one of the parts lies in.
bool isAmong(const Path& file, const StoredArchive::Parts& parts);

/// Opens an archive with its companions. An image that belongs to an archive opens that archive.
/// `image` names one that is not beside it. `cache` is for a task that opens many.
StoredArchive openStored(const Location& location, const std::optional<Location>& image = {},
                         const MountCachePtr& cache = nullptr);
/// Opens a member of `container`, a state that stands in for what `location.file` holds on disk.
StoredArchive openInside(const ArchivePtr& container, const Path& file, EntryId member,
                         const std::optional<Location>& image = {}, const MountCachePtr& cache = nullptr);
/// Opens the archive again from the original bytes of its parts. Null when those bytes are no longer available.
ArchivePtr openParts(const StoredArchive& stored);
/// Opens only this file: an image opens as an image even if an archive beside it uses it.
StoredArchive openAlone(const Location& location, const MountCachePtr& cache = nullptr);
/// Like the above, for bytes that are not yet written to `location`.
StoredArchive openAlone(const Location& location, const ByteSourcePtr& bytes);
/// Like openStored(), but throws when the archive's image is missing.
StoredArchive openWithPixels(const Location& location, const std::optional<Location>& image = {},
                             const MountCachePtr& cache = nullptr);

/// Gives the entries of `fresh` the ids that their names have in `shown`. Call it only before `fresh` is shared.
void adoptIds(const Archive& fresh, const Archive& shown);

} // namespace tessera
