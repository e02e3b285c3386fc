#pragma once

#include "core/io/system/system.h"

/// Questions about paths, answered by the disk and never by spelling.
namespace tessera {

bool isFile(const Path& path);
bool isFolder(const Path& path);
/// Also a link that leads nowhere.
bool somethingIsAt(const Path& path);

/// Whether both lead to one file or folder, by its identity. Two hard links do.
bool isSameFile(const Path& a, const Path& b);
/// Whether writing to one would replace the other. It need not exist yet. Two hard links are two places.
bool isSamePlace(const Path& a, const Path& b);
/// Whether `path`, with all links followed, is `folder` or lies below it.
bool isInside(const Path& path, const Path& folder);
/// Whether the path lies below the folder by its spelling. The target of a link need not.
bool isSpeltBelow(const Path& path, const Path& folder);

/// With slashes, and with ".." where it lies outside. Both must be spelt from the same start.
std::string relativeName(const Path& file, const Path& folder);

/// A relative path if one leads to `file`, which is not so across drives. It stays valid when both are moved together.
Path pathFrom(const Path& folder, const Path& file);

/// Returns false when it was there already.
bool makeFolders(const Path& folder);

} // namespace tessera
