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

/// Opens nothing. An image that belongs to an archive beside it is left out. KnownFormats also leaves out the archives
/// that are not looked into.
std::vector<FoundFile> scanFolder(const Path& folder, const Progress& progress, Scanned wanted = Scanned::KnownFormats);

/// The picture that lies that many places on in the same folder, or as far as there are any. Nothing when there is none
/// in that direction. It passes over the images of archives.
std::optional<Path> pictureBeside(const Path& file, int by);

/// Whether a member of the container at that place opens as an archive of several entries. Archives open one level
/// deep, and a container only in a ZIP, or as one.
bool isNestedArchive(const Entry& member, const Location& container);
/// Whether it would be one, if its container were a file of its own.
bool isTooDeepToOpen(const Entry& member, const Location& container);

/// Whether a task that goes through a folder or a MEG looks into the archive there. A ZIP is often a download or a
/// backup, so only C&C Remastered's are looked into.
bool isLookedInto(const Location& archive);
/// The nested archives that such a task looks into.
Entries nestedArchivesOf(const Archive& container, const Location& place);

} // namespace tessera
