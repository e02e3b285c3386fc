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

/// Opens nothing. An image that belongs to an archive beside it is left out.
std::vector<FoundFile> scanFolder(const Path& folder, const Progress& progress, Scanned wanted = Scanned::KnownFormats);

/// The picture that lies that many places on in the same folder, or as far as there are any. Nothing when there is none
/// in that direction. It passes over the images of archives.
std::optional<Path> pictureBeside(const Path& file, int by);

/// The members of a container that are archives of several entries themselves.
bool isNestedArchive(const Entry& member);

} // namespace tessera
