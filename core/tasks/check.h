#pragma once

#include "core/store/stored_archive.h"

namespace tessera {

struct CheckOptions {
    /// Repair what can be repaired without loss, and save.
    bool fix = false;
    /// The mod whose XML is searched for icons that an atlas lacks.
    std::optional<Path> modFolder;
    std::optional<Location> image;
};

struct CheckedFile {
    Location location;
    /// What is left after any repair. A file that does not open has one problem that says why.
    Problems problems;
    Problems fixed;
    /// What the repair wrote.
    std::vector<Location> written;
};

/// Decodes every entry, and looks at how the files are named and found.
Problems checkStored(const StoredArchive& stored, Progress& progress);

/// Checks an archive, or every archive and image below a folder, with the archives inside containers.
/// For a folder, the game's own atlas is also checked against the XML of its mod.
std::vector<CheckedFile> checkPath(const Location& location, const CheckOptions& options, Progress& progress);

} // namespace tessera
