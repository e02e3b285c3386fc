#pragma once

#include "core/io/text.h"

#include <QByteArray>

#include <vector>

class QMimeData;

/// Windows programs can offer files that lie nowhere on disk, as Explorer does for what is inside a ZIP. Such a drag
/// has a list of names, and hands over each content on request.
namespace tessera::ui {

struct VirtualFile {
    /// Relative, and safe to create.
    Path path;
    /// Its place in the drag's list.
    int index = 0;
    std::optional<std::uint64_t> size;
};

/// Without the folders. Empty when there is no such list.
std::vector<VirtualFile> virtualFilesIn(const QMimeData& mime);
/// The files and folders that were picked up: the first parts of those paths.
std::vector<Path> topmostOf(const std::vector<VirtualFile>& files);
/// Only during the drop, and on its thread. Throws when the other program does not hand over all of it.
QByteArray contentOf(const VirtualFile& file, const QMimeData& mime);

} // namespace tessera::ui
