#pragma once

#include "core/store/stored_archive.h"

namespace tessera {

/// A file, or a folder that could not be read.
struct FoundFile {
    Path path;
    /// By its suffix. Null for a file that is neither an archive nor an image, and for an unreadable folder.
    const Format* format = nullptr;
    std::string failure;
};

enum class Scanned { KnownFormats, AllFiles };

/// Lists files without opening them, and skips an image that belongs to an archive beside it. KnownFormats also skips
/// the archives that isLookedInto() rejects.
std::vector<FoundFile> scanFolder(const Path& folder, const Progress& progress, Scanned wanted = Scanned::KnownFormats);

/// The picture `by` positions away in the same folder, stopping at the first or last. Nothing when there is none in
/// that direction. The images of archives are skipped.
std::optional<Path> pictureBeside(const Path& file, int by);

/// Whether the member opens as an archive of several entries. Archives nest one level deep, and a container opens
/// inside another only if one of the two is a ZIP.
bool isNestedArchive(const Entry& member, const Location& container);
/// Whether the member would be a nested archive if its container were a file on disk.
bool isTooDeepToOpen(const Entry& member, const Location& container);

/// Whether a task that goes through a folder or a MEG looks into the archive there. A ZIP is often a download or a
/// backup, so only C&C Remastered's are looked into.
bool isLookedInto(const Location& archive);
/// The container's nested archives that isLookedInto() accepts.
Entries nestedArchivesOf(const Archive& container, const Location& place);

} // namespace tessera
