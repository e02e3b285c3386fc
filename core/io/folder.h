#pragma once

#include "core/io/progress.h"
#include "core/io/text.h"

namespace tessera {

/// Hidden files and those that file managers leave behind, such as Thumbs.db.
bool isClutter(std::string_view fileName);

/// Every file below `folder` but clutter, in natural order. Links to folders are not followed.
/// Saves that a crash cut short are settled on the way. An unreadable folder is thrown, or else given to
/// `onUnreadable`.
std::vector<Path> listFiles(const Path& folder, const Progress& progress,
                            const std::function<void(const Path&, const std::string& cause)>& onUnreadable = {});

/// The file of that name in any letter case; an exact match wins.
std::optional<Path> findIgnoringCase(const Path& folder, std::string_view name);

/// `relative`, with slashes, below `folder`.
std::string relativeName(const Path& file, const Path& folder);

} // namespace tessera
