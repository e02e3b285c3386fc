#pragma once

#include "core/store/location.h"

namespace tessera {

/// An archive together with where, and from which bytes, it was read.
struct StoredArchive {
    struct Part {
        std::string role;
        Location location;
        /// Null when the bytes that it was read from are no longer known.
        ByteSourcePtr bytes;
        /// Of the file, or of the container.
        os::FileStamp stamp;
    };

    ArchivePtr archive;
    /// Empty for an archive that was never saved.
    Location location;
    /// An image that was named, not found.
    std::optional<Location> image;
    std::vector<Part> parts;

    const Part* part(std::string_view role) const;
    /// The first part that another program has changed or removed since. Reads from disk.
    std::optional<Location> changedPart() const;
    /// Makes the parts safe from other programs, so that edits can still be saved elsewhere if they change.
    void holdInMemory() const;
};

/// Opens an archive with its companions. An image that belongs to an archive opens that archive.
/// `image` names one that is not beside it.
StoredArchive openStored(const Location& location, const std::optional<Location>& image = {});

/// Just this file: an image stays an image, whatever lies beside it.
StoredArchive openAlone(const Location& location);
/// Like openStored(), but throws when the archive's image is missing.
StoredArchive openWithPixels(const Location& location, const std::optional<Location>& image = {});

/// Leaves out the archive's own files, which a folder being added may hold.
Imports withoutOwnFiles(Imports imports, const StoredArchive& stored);

/// Writes `archive` to `target`, all files together or none. Where that is the place `origin` was read from,
/// unchanged files are left alone, and files that another program has changed since are refused.
/// Elsewhere, existing files are refused without `overwrite`, and a companion never replaces a part of `origin`.
/// Returns what was written.
std::vector<Location> saveArchive(const Archive& archive, const StoredArchive& origin, const Location& target,
                                  bool overwrite, Progress& progress);

/// Reads back what saveArchive() wrote. The entries keep their ids.
StoredArchive reopenSaved(const Archive& written, const StoredArchive& origin, const Location& target);

/// Reads an archive again. Entries keep the ids that their names have in `shown`.
StoredArchive reopenChanged(const Archive& shown, const Location& location, const std::optional<Location>& image);

/// For an archive that was just written over another: rebuilds a companion that is left from the old one and no longer
/// matches, or without `rebuild` says what is wrong with it.
std::optional<std::string> reviewCompanions(const Location& location, bool rebuild, Progress& progress);

} // namespace tessera
