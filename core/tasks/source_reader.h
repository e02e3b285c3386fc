#pragma once

#include "core/archive/pack_source.h"
#include "core/store/folder/loose_file.h"
#include "core/store/location.h"
#include "core/store/stored_archive.h"

namespace tessera {

/// An archive with edits that the disk lacks.
struct UnsavedArchive {
    /// Where it was read, and where it would be saved. Both are real paths, and either may be empty.
    Location location;
    Location destination;
    /// Called only if it is needed.
    std::function<ArchivePtr(Progress&)> archive;
    /// Set instead of the fields above, for a folder.
    FileChanges looseFiles;
    /// What it was read from.
    StoredArchive::Parts parts;
};
using UnsavedArchives = std::vector<UnsavedArchive>;

/// Whether the path is a manifest that stands for its folder as a source.
bool isManifestSource(const Path& path);

/// A folder, a ZIP, an image or another archive. Nothing outside a folder or ZIP is ever read.
/// `unsaved` stand in for their files.
PackSource readPackSource(const Path& path, Progress& progress, const UnsavedArchives& unsaved = {});

} // namespace tessera
