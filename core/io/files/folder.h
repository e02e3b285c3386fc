#pragma once

#include "core/io/progress.h"
#include "core/io/system/paths.h"

#include <functional>

namespace tessera {

/// Hidden files and those that file managers leave behind, such as Thumbs.db.
bool isClutter(std::string_view fileName);
/// Whether isClutter() holds for any part of a relative path. No listing of a folder has such a file.
bool liesInClutter(const std::string& file);

/// A file that an editor or a save keeps beside the real one, such as a.png.bak.
bool isBackup(std::string_view fileName);

/// The deepest folder that holds them all, by their spellings. Empty when there are none.
Path commonFolderOf(const std::vector<Path>& files);

/// What lies in a folder, once any saves there that a crash cut short are settled.
std::vector<os::FolderItem> settledItemsOf(const Path& folder);

struct Listing {
    /// Without this callback, an unreadable folder throws.
    std::function<void(const Path&, const std::string& cause)> onUnreadable;
    /// Asked before a link to a folder is followed. A link to a folder already entered is never followed.
    std::function<bool(const Path&)> mayFollow;
};

/// Every file below `folder` but clutter, in natural order.
std::vector<Path> listFiles(const Path& folder, const Progress& progress, const Listing& listing = {});

} // namespace tessera
