#pragma once

#include "core/store/location.h"
#include "core/store/mount_cache.h"
#include "core/tasks/export_plan.h"

namespace tessera {

/// A file on disk as an entry, like a member of a container. It is opened only while it is read.
EntryPtr entryOfFile(const Path& file);
EntryPtr entryOfFile(std::string name, std::function<ByteSourcePtr()> open);

/// The pictures of folders and archives, for listing or exporting them together.
struct PictureCollection {
    PlacedEntries pictures;
    /// For each picture, the file or member that is or holds it.
    std::vector<Location> locations;
    /// Archives and folders that could not be read.
    std::vector<Error> failures;
    /// Every file that they are read from.
    std::vector<Path> sources;

    /// Every picture below, in archives too. They keep their folders, below `into`.
    void addFolder(const Path& folder, const std::string& into, const Progress& progress);
    /// An archive becomes a folder that is named after it.
    void addFile(const Path& file, const std::string& into, const Progress& progress);
    void addArchive(const ArchivePtr& archive, const Location& location, const std::string& into,
                    const Progress& progress);

    void keepIf(const std::function<bool(const PlacedEntry&)>& isWanted);
    /// Drops the loose pictures that an earlier run of this export wrote into `folder`, so that it can be repeated.
    void leaveOutEarlierOutput(const Path& folder, const ExportOptions& options);

private:
    void keep(const std::vector<bool>& isKept);

    MountCachePtr mounts_ = std::make_shared<MountCache>();
};

/// What a picture's header says.
struct PictureFacts {
    Size size;
    std::string encoding;
    int levels = 1;
    /// The size of the file, or of a picture that is stored by itself. Else 0.
    std::uint64_t bytes = 0;
    /// Whether its header or its suffix is worth a warning.
    bool hasWarning = false;
    /// In blocks, or as a JPEG.
    bool isCompressed = false;
};

/// Reads from disk. The size is empty for a file that is no picture.
PictureFacts factsOf(const Entry& entry);

} // namespace tessera
