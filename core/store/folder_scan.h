#pragma once

#include "core/store/stored_archive.h"

namespace tessera {

/// A file that looks like an archive or image by its suffix, or a folder that could not be read.
struct FoundFile {
    Path path;
    /// Null for an unreadable folder.
    const Format* format = nullptr;
    std::string failure;
};

/// Opens nothing. An image that belongs to an archive beside it is left out.
std::vector<FoundFile> scanFolder(const Path& folder, const Progress& progress);

/// The members of a container that are archives of several entries themselves.
bool isNestedArchive(const Entry& member);

} // namespace tessera
